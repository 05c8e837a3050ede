import { spawnSync } from 'node:child_process';
import { runProcess } from './process.ts';
import type { PeerRun, PeerRuns } from './result.ts';

export const PEERS = ['dreal', 'z3', 'cvc5'];

export function installedPeers(): string[] {
  return PEERS.filter((peer) => !spawnSync(peer, ['--version']).error);
}

export async function runPeers(peers: readonly string[], problem: string, timeout: number): Promise<PeerRuns> {
  const runs: Record<string, PeerRun> = {};
  for (const peer of peers) {
    const { killed, stdout, seconds } = await runProcess(peer, [problem], timeout);
    runs[peer] = { answer: killed ? 'timeout' : peerAnswer(stdout), seconds };
  }
  return runs;
}

/** The last answer. One that follows an error does not count, since Z3 drops an assertion that it cannot read. */
export function peerAnswer(output: string): string {
  const last = [...output.matchAll(/^(?:unsat|sat|delta-sat|unknown)\b/gm)].at(-1);
  return last && !output.slice(0, last.index).includes('(error') ? last[0] : 'error';
}
