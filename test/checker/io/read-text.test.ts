import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { readText } from '../../../checker/io/read-text.ts';

const TEXT = '; café\n(check-sat)\n';
const folder = mkdtempSync(join(tmpdir(), 'boxproof-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content) {
  writeFileSync(join(folder, 'é a.smt2'), content);
  return readText(join(folder, 'é a.smt2'));
}

test.each([
  ['a byte-order mark', `\uFEFF${TEXT}`],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['CR', TEXT.replaceAll('\n', '\r')],
  ['Latin-1', Buffer.from(TEXT, 'latin1')],
  ['UTF-16LE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from(TEXT, 'utf16le')],
  ['gzip', gzipSync(`\uFEFF${TEXT}`)],
])('%s gives the same text', (_, content) => {
  expect(read(content)).toBe(TEXT);
});

test('what cannot be read is named', () => {
  expect(() => readText(join(folder, 'missing'))).toThrow('missing: no such file');
  expect(() => readText(folder)).toThrow('it is a folder');
  expect(() => read(gzipSync(TEXT).subarray(0, 20))).toThrow('gzipped input is damaged');
});
