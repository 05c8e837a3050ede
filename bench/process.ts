import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';

export interface Exit {
  /** The exit code, or the name of the signal that ended the process. */
  readonly status: number | string;
  /** It was stopped at its time limit. */
  readonly killed: boolean;
  readonly stdout: string;
  readonly stderr: string;
  readonly seconds: number;
  /** Known for a process that loaded `report-memory.cjs` and ended by itself. */
  readonly peakBytes?: number;
}

export async function runProcess(command: string, args: readonly string[], limitSeconds: number): Promise<Exit> {
  const start = performance.now();
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  const kill = (): boolean => child.kill('SIGKILL');
  const timer = setTimeout(kill, limitSeconds * 1000);
  process.once('exit', kill);
  try {
    const output = Promise.all(child.stdio.slice(1).map((stream) => text(stream as Readable)));
    const [[code, signal], [stdout, stderr, memory]] = await Promise.all([
      once(child, 'exit') as Promise<[number | null, string]>,
      output,
    ]);
    const seconds = (performance.now() - start) / 1000;
    return {
      status: code ?? signal,
      killed: child.killed,
      stdout,
      stderr,
      seconds,
      peakBytes: Number(memory) || undefined,
    };
  } finally {
    clearTimeout(timer);
    process.off('exit', kill);
  }
}
