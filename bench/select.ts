import { createHash } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

export interface Selection {
  readonly only?: RegExp;
  readonly sample?: number;
  readonly seed: string;
}

/** The names of the files to run, by folder. A path is a problem file, or a folder to search at any depth. */
export function selectProblems(paths: readonly string[], { only, sample, seed }: Selection): Map<string, string[]> {
  const folders = new Map<string, string[]>();
  for (const file of new Set(paths.flatMap((path) => problemsAt(resolve(path))))) {
    const [folder, name] = [dirname(file), basename(file)];
    if (only && !only.test(name)) continue;
    if (!folders.has(folder)) folders.set(folder, []);
    folders.get(folder)!.push(name);
  }
  for (const [folder, names] of folders) {
    const chosen = sample === undefined ? names : seededSample(names, sample, seed);
    folders.set(folder, chosen.sort(new Intl.Collator('en', { numeric: true }).compare));
  }
  return folders;
}

function problemsAt(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.smt2'))
    .map((name) => join(path, name));
}

/** Ranks by a hash, so that a larger sample with the same seed contains a smaller one. */
export function seededSample(names: readonly string[], size: number, seed: string): string[] {
  return names
    .map((name) => ({ name, rank: createHash('sha256').update(`${seed}/${name}`).digest().readUIntBE(0, 6) }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, size)
    .map(({ name }) => name);
}
