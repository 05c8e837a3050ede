import Ajv from 'ajv';
import Fraction from 'fraction.js';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import schema from '../../../schemas/folder.schema.json';
import { planEntries } from '../../../solver/batch/plan.ts';
import { settle } from '../../../solver/batch/settle.ts';
import { statusOf } from '../../../solver/batch/status.ts';
import { script } from '../../support/problems.ts';

const root = mkdtempSync(join(tmpdir(), 'boxproof-batch-'));
afterAll(() => rmSync(root, { recursive: true }));

function put(name, text) {
  mkdirSync(dirname(join(root, name)), { recursive: true });
  writeFileSync(join(root, name), text);
  return join(root, name);
}

const withStatus = (status, assertion) => `(set-info :status ${status})${script(assertion)}`;

async function settled(text, flags = {}) {
  const entry = { problem: put('one.smt2', text), certificate: join(root, 'one.proof.json') };
  const { result, claim } = await settle(entry, { undefined: 'arbitrary', ...flags });
  return `${result} ${claim}`;
}

test('a stored certificate counts only while the checker accepts it', async () => {
  expect(await settled(script('(< (* x x) 0)'))).toBe('solved unsat');
  expect(await settled(withStatus('unsat', '(< (* x x) 0)'))).toBe('rechecked unsat');
  expect(await settled(withStatus('sat', '(< (* x x) 0)'))).toBe('mismatch unsat');
  expect(await settled(script('(< (* x x) 1)'))).toBe('solved sat');
  put('one.proof.json', '{"format":');
  expect(await settled(script('(< (* x x) 1)'))).toBe('solved sat');
  expect(await settled(script('(> (sqrt x) x 1)'), { undefined: 'exclude' })).toBe('solved unsat');
  expect(await settled(script('(= (/ x 0) 1)'), { undefined: 'exclude' })).toBe('solved unsat');
  expect(await settled(script('(= (/ x 0) 1)'))).toBe('solved sat');
});

test.each([
  ['rechecked delta-sat', 'unknown', {}],
  ['solved sat', 'sat', {}],
  ['solved sat', 'unknown', { exact: true }],
  ['solved sat', 'unknown', { precision: new Fraction(1n, 2000n) }],
])('a stored delta-sat is %s with :status %s', async (expected, status, flags) => {
  const header = { format: 'boxproof', version: 1, claim: 'delta-sat', undefined: 'arbitrary', delta: '1/1000' };
  const steps = [{ id: 1, rule: 'model', values: [[1, '0']] }];
  put('one.proof.json', JSON.stringify({ ...header, terms: [['variable', 'x', 'Real']], steps }));
  expect(await settled(withStatus(status, '(> x 0)'), flags)).toBe(expected);
});

test.each([
  ['(set-info :status sat)', 'sat'],
  ['(set-info :status sat)(check-sat)(check-sat)', undefined],
  ['(check-sat)(set-info :status unsat)(check-sat)(set-info :status sat)(exit)(check-sat)', 'unsat'],
])('the status of %s is %s', (text, status) => {
  expect(statusOf(text, 'problem.smt2')).toBe(status);
});

test('no two problems share a certificate', () => {
  const files = [put('a/same.smt2', ''), put('b/same.smt2', '')];
  const certificates = planEntries(files.map(dirname), 'out').map(({ certificate }) => certificate);
  expect(certificates).toEqual([join('out/a/same.proof.json'), join('out/b/same.proof.json')]);
  expect(() => planEntries(files, 'out')).toThrow(/would share/);
});

test('a bad file does not stop the others, and limits reach each process', () => {
  put('all/bad.smt2', script('(< x 1234)'));
  put('all/deep/good.smt2', withStatus('unsat', '(< (* x x) 0)'));
  const args = ['batch', join(root, 'all'), '--out', join(root, 'out'), '--json', '--max-digits', '3'];
  const { status, stdout } = spawnSync(process.execPath, ['dist/boxproof.js', ...args], { encoding: 'utf8' });
  const report = JSON.parse(stdout);
  expect([status, report.counts]).toEqual([2, { unreadable: 1, solved: 1 }]);
  expect(report.files[0].detail).toMatch(/bad.smt2:2:14: past the limit/);
  expect(new Ajv().validate(schema, report)).toBe(true);
  expect(readdirSync(join(root, 'out/deep'))).toEqual(['good.proof.json']);
});
