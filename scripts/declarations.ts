/** The library's type declarations, for `import` and for `require`. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';

const RELATIVE_IMPORT = /(?<=from ['"])(\.[^'"]*)\.[cm]?[jt]s(?=['"])/g;

/** Publishes them for the entry points and all that their declarations import. */
export function emitDeclarations(root: string, entries: string[], publish: (file: string, text: string) => void): void {
  const modified = (path: string): number => statSync(path).mtimeMs;
  const sources = new Set(entries);
  for (const source of sources) {
    const fileFor = (kind: string): string => `dist/types/${source.replace(/\.ts$/, `.d.${kind}ts`)}`;
    const [input, output] = [join(root, source), join(root, fileFor('m'))];
    // Loading TypeScript takes about as long as the rest of the build, so only what has changed is done again.
    if (
      !existsSync(output) ||
      modified(output) <= Math.max(modified(input), modified(fileURLToPath(import.meta.url)))
    ) {
      const text = declarationOf(input);
      for (const kind of ['c', 'm']) publish(fileFor(kind), text.replace(RELATIVE_IMPORT, `$1.${kind}js`));
    }
    for (const [, path] of readFileSync(output, 'utf8').matchAll(RELATIVE_IMPORT)) {
      sources.add(posix.join(posix.dirname(source), `${path}.ts`));
    }
  }
}

/** From the one file alone, with no check of types: so its exports need annotations. */
function declarationOf(path: string): string {
  const ts = createRequire(import.meta.url)('typescript') as typeof import('typescript');
  const options = { fileName: path, compilerOptions: { stripInternal: true }, reportDiagnostics: true };
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(readFileSync(path, 'utf8'), options);
  for (const { messageText } of diagnostics)
    throw new Error(`${path}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  return outputText;
}
