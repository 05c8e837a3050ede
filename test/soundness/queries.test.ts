/** A verdict names the query that it proves, and a certificate passes for no query of which its claim is false. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'boxproof-'));
afterAll(() => rmSync(folder, { recursive: true }));

const run = (command, ...args) => spawnSync(process.execPath, [`dist/${command}.js`, ...args], { encoding: 'utf8' });

/** Solves the script, and gives a way to check the certificate that this wrote. */
function solved(name, ...lines) {
  const [problem, proof] = ['smt2', 'json'].map((extension) => join(folder, `${name}.${extension}`));
  writeFileSync(problem, ['(declare-const x Real) (assert (> x 1))', ...lines].join('\n'));
  const answers = run('boxproof', problem, '--proof', proof).stdout.trim().split('\n');
  return { answers, check: (...flags) => run('boxproof-check', problem, proof, ...flags) };
}

test('a refutation passes only for the queries that have its assertions', () => {
  const { answers, check } = solved(
    'refutation',
    '(check-sat)',
    '(push) (assert (< x 0)) (check-sat) (pop)',
    '(check-sat)',
    '(check-sat-assuming ((< x 0)))',
  );
  expect(answers).toEqual(['sat', 'unsat', 'sat', 'unsat']);
  expect(check().stdout).toMatch(/^verified unsat\nquery: 4 of 4, at line 5\nrules/);
  expect(check('--query', '2').stdout).toMatch(/^verified unsat\nquery: 2 of 4, at line 3\n/);
  expect(['1', '3', '5', '0', '-1'].map((query) => check('--query', query).status)).toEqual([1, 1, 2, 2, 2]);
});

test('a model does not pass for an earlier query that it fails', () => {
  const { answers, check } = solved('model', '(check-sat-assuming ((< x 0)))', '(check-sat)');
  expect(answers).toEqual(['unsat', 'sat']);
  expect(['1', '2'].map((query) => check('--expect', 'any', '--query', query).status)).toEqual([1, 0]);
});

test('a refutation does not reach across reset', () => {
  const { check } = solved(
    'reset',
    '(reset) (declare-const x Real) (assert (< x 0)) (check-sat)',
    '(assert (> x 1))',
    '(check-sat)',
  );
  expect(['1', '2'].map((query) => check('--query', query).status)).toEqual([1, 0]);
});

test('assertions after the last check-sat are not part of the claim, and the verdict says so', () => {
  const { answers, check } = solved('later', '(check-sat)', '(assert (< x 0))', '(assert false)');
  expect(answers).toEqual(['sat']);
  expect(check('--expect', 'sat').stdout).toMatch(/^verified sat\n.*\nassertions after this query, not covered: 2\n/);
  const { query } = JSON.parse(check('--expect', 'sat', '--json').stdout);
  expect(query).toEqual({ number: 1, of: 1, line: 2, laterAssertions: 2 });
});

test('a refutation cannot use an assertion after the last check-sat', () => {
  const { check } = solved('cut', '(assert (< x 0))', '(check-sat)');
  writeFileSync(join(folder, 'cut.smt2'), '(declare-const x Real) (assert (> x 1)) (check-sat) (assert (< x 0))');
  expect(check()).toMatchObject({ status: 1, stdout: expect.stringContaining('does not assert (< x 0)') });
});
