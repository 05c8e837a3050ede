import { narrowPieces, narrowText } from './encoding.ts';
import { attempt } from './file-errors.ts';
import { InputFile, nameOf } from './source.ts';

export { isNarrow } from './encoding.ts';

/** The text of a problem file, or of standard input for `-`, however it was saved. Every line end becomes `\n`. */
export function readText(path: string): string {
  const file = new InputFile(path, 'problem-bytes');
  try {
    return attempt(`read ${nameOf(path)}`, () => decodePieces(file.once(), path));
  } finally {
    file.close();
  }
}

/** Decodes the whole content of standard input. */
export function decodeFile(content: Buffer): string {
  return decodePieces([content], '-');
}

/** Decodes UTF-8 or Latin-1. */
export function decodeNarrow(bytes: Buffer): string {
  return narrowText(bytes)
    .replace(/^(\uFEFF|\xef\xbb\xbf)/, '')
    .replace(/\r\n?/g, '\n');
}

function decodePieces(pieces: Iterable<Buffer>, path: string): string {
  return decodeNarrow(Buffer.concat([...narrowPieces(pieces, nameOf(path), 'problem-bytes')]));
}
