import { spawn, spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { script } from './problems.ts';

/** A few seconds of boxes. It is unsat for any positive margin, and sat for a negative one. */
export const slowProblem = (margin) =>
  script('(<= 0 x 9)', '(<= 0 y 9)', `(> (- (sin (+ x y)) (* (sin x) (cos y)) (* (cos x) (sin y))) ${margin})`);

export const BOXES_ONLY = ['--strategy', 'icp', '--exact', '--jobs', '1'];

export const run = (command, ...args) =>
  spawnSync(process.execPath, [`dist/${command}.js`, ...args], { encoding: 'utf8', timeout: 120_000 });

export async function until(condition) {
  while (!(await condition())) await sleep(10);
}

/** A process whose output can be waited for. */
export function start(command, ...args) {
  const child = command === 'boxproof' ? spawn(process.execPath, ['dist/boxproof.js', ...args]) : spawn(command, args);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (piece) => (output[name] += piece));
  let hasEnded = false;
  const ended = new Promise((resolve) =>
    child.on('close', (status) => resolve({ ...output, status, hasEnded: (hasEnded = true) })),
  );
  const says = (text) =>
    until(() => {
      if (`${output.stdout}${output.stderr}`.includes(text)) return true;
      if (hasEnded) throw new Error(`it ended without saying "${text}": ${JSON.stringify(output)}`);
    });
  return { ended, says, signal: (name) => child.kill(name), kill: () => (child.kill('SIGKILL'), ended) };
}
