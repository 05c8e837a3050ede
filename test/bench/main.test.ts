import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'boxproof-bench-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

const problem = (bound) => `(set-info :status sat) (declare-const x Real) (assert (< (* x x) ${bound})) (check-sat)`;
writeFileSync(join(folder, 'right.smt2'), problem(1));
writeFileSync(join(folder, 'mislabelled.smt2'), problem(0));

function bench(...args) {
  return spawnSync(process.execPath, ['--import', 'tsx', 'bench/main.ts', '--no-peers', '--timeout', '100', ...args], {
    cwd: new URL('../..', import.meta.url),
    env: { ...process.env, INIT_CWD: folder },
    encoding: 'utf8',
  });
}

test('a file is solved, rechecked and measured', () => {
  const { status, stdout } = bench('right.smt2', '--tsv', 'rows.tsv');
  expect(stdout).toMatch(/certified +1 of 1/);
  expect(status).toBe(0);
  const [, row] = readFileSync(join(folder, 'rows.tsv'), 'utf8').split('\n');
  expect(row).toMatch(/right\.smt2\tsat\tsat(\t\d+\.\d+){6}(\t-){6}\t$/);
});

test('a contradicted answer fails the run', () => {
  const { status, stdout } = bench('.', '--parallel', '2');
  expect(stdout).toMatch(/FAILED .*mislabelled\.smt2: unsat contradicts sat\n$/);
  expect(status).toBe(1);
});

test('selecting no file is an error, not a pass', () => {
  expect(bench('.', '--only', 'absent')).toMatchObject({ status: 2, stderr: 'error: no .smt2 file was selected\n' });
});
