import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import manifest from '../package.json' with { type: 'json' };

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const project = mkdtempSync(join(tmpdir(), 'boxproof-package-'));
const installed = join(project, 'node_modules/boxproof');

const run = (command, ...args) => execFileSync(command, args, { cwd: project, encoding: 'utf8', stdio: 'pipe' });
const runBin = (name, ...args) => run(join(project, 'node_modules/.bin', name), ...args);

beforeAll(() => {
  writeFileSync(join(project, 'package.json'), '{}');
  const isolated = ['--offline', '--cache', join(project, 'cache')];
  run('npm', 'pack', ROOT, ...isolated);
  run('npm', 'install', `./boxproof-${manifest.version}.tgz`, '--no-audit', ...isolated);
});

afterAll(() => rmSync(project, { recursive: true }));

test('the installed tarball solves and checks an example that it ships', () => {
  const problem = join(installed, 'proofs/line-and-parabola.smt2');
  expect(runBin('boxproof', 'solve', problem, '--proof', 'proof.json')).toMatch(/^unsat\n/);
  expect(runBin('boxproof-check', problem, 'proof.json')).toMatch(/^verified unsat\n/);
});

test.each(Object.keys(manifest.bin))('%s knows its version', (name) => {
  expect(runBin(name, '--version')).toContain(manifest.version);
});

test.each(Object.values(manifest.bin))('%s carries the licences of what it bundles', (file) => {
  const script = readFileSync(join(installed, file), 'utf8');
  for (const name of ['commander', 'fraction.js']) {
    expect(script).toContain(readFileSync(join(ROOT, 'node_modules', name, 'LICENSE'), 'utf8').trim());
  }
});
