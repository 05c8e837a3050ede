import { expect, test } from 'vitest';
import { failuresOf } from '../../bench/failures.ts';

test.each([
  [{ answer: 'sat', expected: 'unsat' }, 'arbitrary', ['sat contradicts unsat']],
  [{ answer: 'sat', expected: 'unsat' }, 'exclude', ['sat contradicts unsat']],
  [{ answer: 'unsat', expected: 'sat' }, 'arbitrary', ['unsat contradicts sat']],
  [{ answer: 'unsat', expected: 'sat' }, 'exclude', []],
  [{ answer: 'delta-sat', expected: 'unsat' }, 'arbitrary', []],
  [{ answer: 'refused', expected: 'sat' }, 'arbitrary', []],
  [{ answer: 'unsat', recheck: { refusal: 'no' } }, 'arbitrary', ['the checker refused the certificate: no']],
  [{ answer: 'crash' }, 'arbitrary', ['the solver crashed']],
  [{ answer: 'unknown', wallSeconds: 10.9 }, 'arbitrary', []],
  [{ answer: 'killed', wallSeconds: 12 }, 'arbitrary', ['ran 2.0 s past the deadline']],
])('%j under %s: %j', (result, reading, failures) => {
  expect(failuresOf({ wallSeconds: 1, ...result }, { timeout: 10, undefined: reading })).toEqual(failures);
});
