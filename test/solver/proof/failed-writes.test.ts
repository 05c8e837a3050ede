/** What a failure of the system leaves behind, seen from outside the process. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';

const SOLVER = 'dist/boxproof.js';
const PREVIOUS = 'the previous certificate';
/** Its name alone makes the certificate larger than a pipe's buffer. */
const VARIABLE = 'x'.repeat(300_000);

let folder, problem, proof;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'boxproof-'));
  [problem, proof] = [join(folder, 'a.smt2'), join(folder, 'a.json')];
  writeFileSync(problem, `(declare-const ${VARIABLE} Real)(assert (< (abs ${VARIABLE}) 0))(check-sat)`);
  writeFileSync(proof, PREVIOUS);
});
afterEach(() => rmSync(folder, { recursive: true }));

/** Runs a shell command in which `"$@"` is the solver, up to and including `--proof`. */
function shell(command) {
  const args = ['-c', command, 'sh', process.execPath, SOLVER, problem, '--proof'];
  const { status, stdout, stderr } = spawnSync('sh', args, { encoding: 'utf8', env: { ...process.env, proof } });
  return `${status} ${stdout}${stderr}`;
}

const leftBehind = () => [readdirSync(folder).sort(), readFileSync(proof, 'utf8')];
const UNTOUCHED = [['a.json', 'a.smt2'], PREVIOUS];

describe.skipIf(process.platform === 'win32')('writing a certificate', () => {
  test('past the space allowed keeps the previous one', () => {
    expect(shell('ulimit -f 8; "$@" "$proof"')).toMatch(/^2 unsat\n.*cannot write .*larger than the system allows/);
    expect(leftBehind()).toEqual(UNTOUCHED);
  });

  test.skipIf(!existsSync('/dev/full'))('to a full device names the cause', () => {
    expect(shell('"$@" /dev/full')).toMatch(/^2 unsat\n.*the disk is full/);
  });

  test('to an unwritable path is refused before the search', () => {
    expect(shell('"$@" "$proof/below"')).toMatch(/^2 \(error "cannot write .*not a folder/);
    expect(leftBehind()).toEqual(UNTOUCHED);
  });

  test('to a pipe that closes names the cause', () => {
    const reader = 'mkfifo "$proof.pipe"; head -c 1 "$proof.pipe" >/dev/null &';
    expect(shell(`${reader} "$@" "$proof.pipe"`)).toMatch(/^2 unsat\n.*closed by its reader/);
  });

  test('goes on when standard output is closed', async () => {
    const child = spawn(process.execPath, [SOLVER, problem, '--proof', proof]);
    child.stdout.destroy();
    expect(await once(child, 'exit')).toEqual([0, null]);
    expect(JSON.parse(readFileSync(proof, 'utf8')).claim).toBe('unsat');
  });

  test('keeps the previous one if the process is killed halfway', () => {
    const killer = join(folder, 'killer.cjs');
    writeFileSync(
      killer,
      `const fs = require('node:fs');
       fs.writeFileSync = (descriptor, text) => {
         fs.writeSync(descriptor, text.slice(0, 100));
         process.kill(process.pid, 'SIGKILL');
       };`,
    );
    const { signal } = spawnSync(process.execPath, ['--require', killer, SOLVER, problem, '--proof', proof]);
    expect([signal, readFileSync(proof, 'utf8')]).toEqual(['SIGKILL', PREVIOUS]);
  });
});
