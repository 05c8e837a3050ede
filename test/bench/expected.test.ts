import { expect, test } from 'vitest';
import { declaredStatus, parseExpected } from '../../bench/expected.ts';

test('expected.tsv gives the known answers and the recorded runs', () => {
  const { peerColumns, files } = parseExpected(
    'file\texpected\tz3\tpath\r\na\tsat\ttimeout 10.00\tx y\r\nb\t-\t-\tz\r\n',
  );
  expect(peerColumns).toEqual(['z3 (recorded)']);
  expect(Object.fromEntries(files)).toEqual({
    a: { expected: 'sat', peers: { 'z3 (recorded)': { answer: 'timeout', seconds: 10 } } },
    b: { peers: {} },
  });
});

test.each([
  ['(set-info :status unsat) (check-sat)', 'unsat'],
  ['(set-info :status unknown) (check-sat)', undefined],
  ['(set-info :status sat) (check-sat) (set-info :status unsat) (check-sat-assuming (p))', 'unsat'],
  ['(set-info :status sat) (check-sat) (assert false) (check-sat)', undefined],
  [
    '(set-info :status sat) ; :status unsat\n(set-info :source |:status unsat|) (check-sat) (echo "(check-sat)")',
    'sat',
  ],
])('the status of %j is %s', (script, status) => {
  expect(declaredStatus(script)).toBe(status);
});
