/** `PART=terms npm run mutate` mutates one part of the checker and runs that part's own tests on each mutant. */
import { env } from 'node:process';

const PARTS = {
  rules: ['checker/rules/*.ts', 'checker/check.ts'],
  terms: ['checker/terms/*.ts', '!checker/terms/print.ts'],
  taylor: ['checker/taylor/*.ts'],
  sum: ['checker/sum/*.ts'],
  existence: ['checker/existence/*.ts'],
  interpolant: ['checker/interpolant/*.ts'],
  arithmetic: ['checker/arithmetic/*.ts'],
  smtlib: ['checker/smtlib/*.ts', '!checker/smtlib/unknown-name.ts'],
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
  mutate: PARTS[part],
  plugins: ['@stryker-mutator/vitest-runner', import.meta.url],
  ignorers: ['messages'],
  testRunner: 'vitest',
  vitest: { configFile: 'stryker.vitest.config.js', dir: `test/checker/${part}`, related: false },
  concurrency: 1,
  timeoutMS: 4000,
  incremental: true,
  incrementalFile: `node_modules/.cache/stryker/${part}.json`,
  reporters: ['clear-text', 'progress-append-only'],
  clearTextReporter: { logTests: false, reportTests: false },
};
