import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { declaredStatus, parseExpected } from './expected.ts';
import { failuresOf } from './failures.ts';
import { measure, snapshotBuild } from './measure.ts';
import { installedPeers, runPeers } from './peers.ts';
import type { Result, Settings } from './result.ts';
import { summarize } from './summary.ts';
import { terminalTable, TSV_TABLE } from './table.ts';

export interface RunOptions extends Settings {
  readonly parallel: number;
  readonly peers: boolean;
  readonly tsv?: string;
}

/** Prints a row as each file ends and a summary after each folder. Returns the failures. */
export async function runFolders(folders: ReadonlyMap<string, string[]>, options: RunOptions): Promise<string[]> {
  const build = snapshotBuild();
  const livePeers = options.peers ? installedPeers() : [];
  const allFailures: string[] = [];
  if (options.tsv) writeFileSync(options.tsv, `${TSV_TABLE.header()}\n`);

  for (const [folder, names] of folders) {
    const expectedPath = join(folder, 'expected.tsv');
    const recorded = parseExpected(existsSync(expectedPath) ? readFileSync(expectedPath, 'utf8') : '');
    const peers = [...recorded.peerColumns, ...livePeers];
    const table = terminalTable(names, peers);
    const results: Result[] = [];
    console.log(`${folder}\n${table.header()}`);

    await forEachInParallel(names, options.parallel, async (name) => {
      const file = join(folder, name);
      const known = recorded.files.get(name);
      const result: Result = {
        file,
        expected: known ? known.expected : declaredStatus(readFileSync(file, 'utf8')),
        ...(await measure(build, file, options)),
        peers: { ...known?.peers, ...(await runPeers(livePeers, file, options.timeout)) },
      };
      const failures = failuresOf(result, options);
      results.push(result);
      allFailures.push(...failures.map((failure) => `${file}: ${failure}`));
      console.log(table.row(result, failures));
      if (options.tsv) appendFileSync(options.tsv, `${TSV_TABLE.row(result, failures)}\n`);
    });
    console.log(`\n${summarize(results, peers).join('\n')}\n`);
  }
  return allFailures;
}

async function forEachInParallel<T>(
  items: readonly T[],
  lanes: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  await Promise.all(
    Array.from({ length: lanes }, async () => {
      for (const item of queue) await work(item);
    }),
  );
}
