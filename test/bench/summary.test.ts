import { expect, test } from 'vitest';
import { summarize } from '../../bench/summary.ts';

test('a summary counts only checked sat and unsat as certified, and leaves out what was not measured', () => {
  const z3 = { answer: 'unsat', seconds: 2 };
  const results = [
    { answer: 'refused', reason: 'arrays', wallSeconds: 1, peakBytes: 5e7 },
    { answer: 'unsat', expected: 'unsat', wallSeconds: 3, checkSeconds: 2, recheck: { seconds: 4 }, peers: { z3 } },
    { answer: 'delta-sat', expected: 'unsat', wallSeconds: 2, peakBytes: 9e7 },
    { answer: 'sat', wallSeconds: 10, checkSeconds: 0, recheck: { seconds: 10, refusal: 'no' } },
  ].map((result) => ({ peers: {}, ...result }));
  expect(summarize(results, ['z3', 'cvc5'])).toEqual([
    'answers           1 unsat, 1 sat, 1 delta-sat, 1 refused',
    'certified         1 of 4 (25.0%)',
    '  of known unsat  1 of 2 (50.0%)',
    'wall time         median 2.500 s, total 16.0 s',
    'check time        median 1.000 s, total 2.0 s',
    'recheck time      median 7.000 s, total 14.0 s',
    'recheck / search  median 2.50, as whole processes',
    'peak memory       90 MB',
    'z3                1 unsat; median 2.000 s, total 2.0 s',
    'refused 1         arrays',
  ]);
});
