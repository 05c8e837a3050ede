/** `PART=terms npm run mutate` mutates one part of the checker and runs that part's own tests on each mutant. */
import { env } from 'node:process';
import 'tsx';

const folder = (name, ...more) => ({
  mutate: [`checker/${name}/*.ts`, ...more],
  testFiles: [`test/checker/${name}/*.test.ts`],
});

const PARTS = {
  arithmetic: folder('arithmetic'),
  taylor: folder('taylor'),
  flow: folder('flow'),
  smtlib: folder('smtlib', '!checker/smtlib/unknown-name.ts'),
  certificate: folder('certificate', '!checker/certificate/{schema-error,*.d}.ts'),
  sum: folder('sum'),
  existence: folder('existence'),
  interpolant: folder('interpolant'),
  terms: folder('terms', '!checker/terms/print.ts'),
  rules: folder('rules', 'checker/check.ts'),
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
