import { expect, test } from 'vitest';
import { readReply } from '../../bench/reply.ts';

const exit = (status, replies, rest = {}) => ({
  status,
  stdout: replies.map((reply) => `${JSON.stringify(reply)}\n`).join(''),
  stderr: '',
  ...rest,
});
const sat = { reply: 'answer', answer: 'sat' };
const error = { reply: 'error', message: 'a.smt2:3:1: arrays are not supported' };

test('the last answer counts', () => {
  const last = {
    reply: 'answer',
    answer: 'unknown',
    reason: 'timeout',
    statistics: { searchSeconds: 2, checkSeconds: 1 },
  };
  expect(readReply(exit(0, [sat, last]), false)).toEqual({
    answer: 'unknown',
    reason: 'timeout',
    searchSeconds: 2,
    checkSeconds: 1,
  });
});

test('bad input is a refusal unless the answer was still certified', () => {
  expect(readReply(exit(2, [sat, error]), false)).toEqual({ answer: 'refused', reason: 'arrays are not supported' });
  expect(readReply(exit(2, [sat, error]), true)).toEqual({ answer: 'sat' });
});

test.each([
  [exit(3, [sat, { reply: 'error', message: 'internal fault' }]), 'exit 3: internal fault'],
  [
    exit('SIGABRT', [], { stderr: 'GCs\nFATAL ERROR: out of memory\n1: abort\n' }),
    'exit SIGABRT: FATAL ERROR: out of memory',
  ],
  [exit(0, [], { stdout: 'sat\n' }), 'the output is not JSON lines with an answer'],
])('crash %#', (run, reason) => {
  expect(readReply(run, false)).toEqual({ answer: 'crash', reason });
});

test('an answer from a process that had to be killed does not count', () => {
  expect(readReply(exit('SIGKILL', [sat], { killed: true }), true)).toEqual({ answer: 'killed' });
});
