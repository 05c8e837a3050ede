import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../errors.ts';
import { checkLimit, limit } from '../limits.ts';
import { loadZlib } from './zlib.ts';

const FILE_ERRORS = new Map([
  ['ENOENT', 'no such file or folder'],
  ['EISDIR', 'it is a folder, not a file'],
  ['ENOTDIR', 'a part of the path is not a folder'],
  ['EACCES', 'permission denied'],
  ['ENOSPC', 'the disk is full'],
]);

/** The text of a file, or of standard input for `-`, however it was saved. Every line end becomes `\n`. */
export function readText(path: string): string {
  try {
    if (path !== '-') checkLimit('problem-bytes', statSync(path).size);
    return decodeFile(readFileSync(path === '-' ? 0 : path));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`cannot read ${path}: ${describeFileError(error)}`);
  }
}

export function describeFileError(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return FILE_ERRORS.get(code ?? '') ?? message;
}

/** Decodes the whole content of a file. */
export function decodeFile(content: Buffer): string {
  const bytes = isGzip(content) ? gunzip(content) : content;
  checkLimit('problem-bytes', bytes.length);
  const order = utf16Order(bytes);
  if (!order) return decodeNarrow(bytes);
  if (bytes.length % 2 !== 0) throw new InputError('the input is not text, or is UTF-16 that was cut short');
  return normalise((order === 'big' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le'));
}

/** Whether a file that starts with these two bytes or more is uncompressed, with one byte to an ASCII character. */
export function isNarrow(start: Buffer): boolean {
  return !isGzip(start) && !utf16Order(start);
}

/** Latin-1 keeps different bytes different, where a lenient UTF-8 decoder would make two names into one. */
export function decodeNarrow(bytes: Buffer): string {
  if (isUtf8(bytes)) return normalise(bytes.toString('utf8'));
  return normalise(bytes.toString('latin1').replace(/^\xef\xbb\xbf/, ''));
}

function normalise(text: string): string {
  return text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
}

function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Told by the byte-order mark, or by the zero byte of a first character in ASCII. */
function utf16Order([first, second]: Buffer): 'little' | 'big' | undefined {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'little';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'big';
  return undefined;
}

function gunzip(bytes: Buffer): Buffer {
  try {
    return loadZlib().gunzipSync(bytes, { maxOutputLength: limit('problem-bytes') });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') checkLimit('problem-bytes', Infinity);
    throw new InputError(`the gzipped input is damaged: ${(error as Error).message}`);
  }
}
