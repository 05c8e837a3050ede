import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../errors.ts';
import { attempt } from '../io/file-errors.ts';

/** Writes under a temporary name and renames, so that no reader meets half of the text. */
export function replaceFile(path: string, text: string): void {
  attempt(`write ${path}`, () => {
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
      throw new InputError(`cannot write ${path}: it is not a regular file`);
    }
    mkdirSync(dirname(path), { recursive: true });
    const temporary = `${path}.${process.pid}.tmp`;
    try {
      writeFileSync(temporary, text);
      renameSync(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
