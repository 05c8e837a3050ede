/** Works through many files, shows progress, and reports. */
import { InputError } from '../errors.ts';
import { saveFile } from './save-file.ts';
import { describeRow, exitCodeOf, junitXml, reportOn, RESULTS, summaryText } from './report.ts';
import type { Finding, Row } from './report.ts';

export interface FolderFlags {
  readonly jobs: number;
  readonly json?: boolean;
  readonly junit?: string;
}

export interface Task {
  readonly file: string;
  readonly run: (threads: number) => Promise<Finding>;
}

/** Gives the exit status. `plan` gives at least one task, or throws an `InputError`. */
export async function runFolder(command: string, flags: FolderFlags, plan: () => readonly Task[]): Promise<number> {
  try {
    const report = reportOn(await runTasks(plan(), flags.jobs));
    (flags.json ? process.stderr : process.stdout).write(summaryText(report));
    if (flags.json) process.stdout.write(`${JSON.stringify(report)}\n`);
    if (flags.junit !== undefined) saveFile(flags.junit, junitXml(command, report));
    return exitCodeOf(report);
  } catch (error) {
    process.stderr.write(`${command}: ${(error as Error).message}\n`);
    return error instanceof InputError ? RESULTS.unreadable : RESULTS.fault;
  }
}

async function runTasks(tasks: readonly Task[], jobs: number): Promise<Row[]> {
  const lanes = Math.min(jobs, tasks.length);
  const waiting = tasks.entries();
  const rows: Row[] = [];
  let done = 0;
  const work = async (): Promise<void> => {
    for (const [index, { file, run }] of waiting) {
      const started = Date.now();
      const finding = await run(Math.floor(jobs / lanes));
      rows[index] = { file, ...finding, seconds: (Date.now() - started) / 1000 };
      process.stderr.write(`[${++done}/${tasks.length}] ${describeRow(rows[index])}\n`);
    }
  };
  await Promise.all(Array.from({ length: lanes }, work));
  return rows;
}
