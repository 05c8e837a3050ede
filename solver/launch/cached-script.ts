import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

type ModuleBody = (require: NodeJS.Require, filename: string, folder: string) => void;

/**
 * Runs a bundle, from V8's compiled code if that is given: compiling takes longer than solving a small problem.
 * V8 ignores the code of any other version of itself.
 */
export function runBundle(filename: string, cachedData?: Buffer): Script {
  const source = readFileSync(filename, 'utf8').replace(/^#!.*/, '');
  const script = new Script(`(function (require, __filename, __dirname) {${source}\n})`, { filename, cachedData });
  (script.runInThisContext() as ModuleBody)(createRequire(filename), filename, dirname(filename));
  return script;
}
