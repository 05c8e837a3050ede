import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A comment with the licence of each package that these source files, named from `root`, come from. */
export function licenceNotices(root: string, sources: readonly string[]): string {
  const folders = new Set(sources.flatMap((source) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(source) ?? []));
  return [...folders]
    .sort()
    .map((folder) => notice(join(root, folder)))
    .join('');
}

function notice(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8');
  const { name, version } = JSON.parse(read('package.json')) as { name: string; version: string };
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} has no licence file to put in the bundle`);
  return `\n/*! This file includes ${name} ${version}.\n\n${read(licence).trim()}\n*/\n`;
}
