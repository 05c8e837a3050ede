/** A test file and the code that it imports, compiled once and loaded afresh for each mutant. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { build, type Plugin } from 'esbuild';
import type * as FastCheck from 'fast-check';
import { collect, type Suite } from './suite.ts';

export interface Switches {
  readonly mutant?: string;
  /** Told of the mutants that the running code passes. */
  readonly cover?: (...mutants: string[]) => void;
}

/** No cache that one mutant has filled is left for the next. */
export type Program = (switches: Switches) => Suite;

/** Stryker's own switches count every pass in a dictionary, which costs more than the arithmetic around them. */
const cheapSwitches: Plugin = {
  name: 'cheap switches',
  setup(bundler): void {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: readFileSync(path, 'utf8')
        .replace(/stryMutAct_\w+\(("\d+")\)/g, '(__mutant === $1)')
        .replace(/stryCov_\w+\((?=")/g, '__cover?.(')
        .replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path))),
    }));
  },
};

export async function compile(testFile: string): Promise<Program> {
  const { outputFiles } = await build({
    entryPoints: [resolve(testFile)],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'cjs',
    banner: { js: `'use strict';` },
    plugins: [cheapSwitches],
    write: false,
  });
  const run = compileFunction(outputFiles[0].text, ['require', '__mutant', '__cover']) as (...args: unknown[]) => void;
  const load: (name: string) => unknown = createRequire(resolve(testFile));
  // A counterexample need not be shrunk.
  (load('fast-check') as typeof FastCheck).configureGlobal({ endOnFailure: true });
  return ({ mutant, cover }) =>
    collect((vitest) => run((name: string) => (name === 'vitest' ? vitest : load(name)), mutant, cover));
}
