import { expect, test } from 'vitest';
import { runProcess } from '../../bench/process.ts';

test('a process that never ends is killed', async () => {
  const exit = await runProcess(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], 0.05);
  expect(exit).toMatchObject({ killed: true, status: 'SIGKILL', peakBytes: undefined });
});
