/** `PART=terms npm run mutate` mutates one part of the checker and runs that part's tests on each mutant. */
import { env } from 'node:process';
import 'tsx';

/** A folder of `checker/` and its tests, with more files of either kind. */
const folder = (name, { sources = [], tests = [] } = {}) => ({
  mutate: [`checker/${name}/*.ts`, ...sources],
  testFiles: [`${name}/*`, ...tests].map((pattern) => `test/checker/${pattern}.test.ts`),
});

/** These tests run the built checker in another process or thread, whose coverage is not seen. */
const built = (mutate, tests) => ({
  mutate,
  testFiles: tests.map((pattern) => `test/${pattern}.test.ts`),
  buildCommand: 'tsx scripts/mutation/build-checker.ts',
  coverageAnalysis: 'off',
  timeoutMS: 5000,
});

const PARTS = {
  arithmetic: folder('arithmetic', { tests: ['integer/{models,properties,rules}'] }),
  taylor: folder('taylor'),
  flow: folder('flow'),
  sum: folder('sum'),
  integer: folder('integer'),
  optimum: folder('optimum', { sources: ['!checker/optimum/describe.ts'] }),
  existence: folder('existence', { tests: ['integer/models'] }),
  interpolant: folder('interpolant', { tests: ['integer/{reader,rules}'] }),
  rules: folder('rules', {
    sources: ['checker/check.ts'],
    tests: [
      '{existence,interpolant,optimum}/*',
      'integer/{models,rules}',
      'flow/forgeries',
      'sum/{sum,work}',
      'taylor/weights',
    ],
  }),
  terms: folder('terms', {
    sources: ['!checker/terms/print.ts'],
    tests: ['smtlib/flows', 'flow/forgeries', 'integer/{models,reader,rules}', 'optimum/*'],
  }),
  smtlib: folder('smtlib', {
    sources: ['!checker/smtlib/{unknown-name,unsupported}.ts'],
    tests: ['integer/reader', 'optimum/brackets'],
  }),
  certificate: folder('certificate', {
    sources: ['!checker/certificate/{schema-error,*.d}.ts'],
    tests: ['rules/{malformed,refutation}'],
  }),
  io: folder('io', { sources: ['!checker/io/{file-errors,replace-file}.ts'], tests: ['certificate/read'] }),
  shards: folder('shards', { sources: ['checker/judge.ts'], tests: ['damaged-receipts'] }),
  threads: built(['checker/threads.ts'], ['checker/threads']),
  command: built(['checker/{command,main,flags,deadline,verdict}.ts'], ['checker/{command,limits}']),
  folder: built(['checker/folder/*.ts'], ['checker/folder/*']),
};

const part = env.PART ?? 'rules';
if (!Object.hasOwn(PARTS, part)) throw new Error(`PART must be one of ${Object.keys(PARTS).join(', ')}`);

/** The wording of an error cannot change a verdict. */
function shouldIgnore(path) {
  const isThrown = path.isNewExpression() && /(Error|Rejection)$/.test(path.node.callee.name);
  const isDescription = path.isFunctionDeclaration() && /^(describe|print)/.test(path.node.id.name);
  return isThrown || isDescription ? 'a message' : undefined;
}

export const strykerPlugins = [{ kind: 'Ignore', name: 'messages', value: { shouldIgnore } }];

export default {
  plugins: ['./scripts/mutation/runner.ts', import.meta.url],
  ignorers: ['messages'],
  testRunner: 'bundled',
  testRunnerNodeArgs: ['--import', 'tsx'],
  checkerNodeArgs: ['--import', 'tsx'],
  disableTypeChecks: false,
  concurrency: 1,
  // The runner has a much shorter limit of its own. This one ends a test that waits for ever.
  timeoutMS: 60_000,
  incremental: true,
  incrementalFile: `node_modules/.cache/stryker/${part}.json`,
  reporters: ['clear-text', 'progress-append-only'],
  clearTextReporter: { logTests: false, reportTests: false },
  ...PARTS[part],
};
