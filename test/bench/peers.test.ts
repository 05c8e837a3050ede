import { expect, test } from 'vitest';
import { peerAnswer } from '../../bench/peers.ts';

test.each([
  ['sat\nunsat\n', 'unsat'],
  ['delta-sat with delta = 0.001\n', 'delta-sat'],
  ['unsat\n(error "model is not available")\n', 'unsat'],
  ['(error "unknown constant sqrt")\nsat\n', 'error'],
  ['', 'error'],
])('%j is read as %s', (output, answer) => {
  expect(peerAnswer(output)).toBe(answer);
});
