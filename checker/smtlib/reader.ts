import { InputError, type Position } from '../errors.ts';
import type { Atom, Expression } from './expression.ts';

const [TAB, NEWLINE, RETURN, SPACE, QUOTE, OPEN, CLOSE, SEMICOLON, BAR] = [...'\t\n\r "();|'].map((char) =>
  char.charCodeAt(0),
);
/** dReal's `[lo, hi]`: each of its marks is a word on its own. */
const PUNCTUATION = '[],';
const WORD = /[^\t\n\r "();|[\],]+/y;
const COMMENT = /[^\n\r]*/y;

/** Turns text, which may arrive in pieces cut anywhere, into the top-level expressions that it holds. */
export class ExpressionReader {
  /** The lists that are not yet closed, outermost first, each with the place of its first item in `items`. */
  private readonly open: (Position & { readonly first: number })[] = [];
  private readonly items: Expression[] = [];
  /** The start of a token that the next piece may continue. */
  private unread = '';
  private line = 1;
  /** Where the current line starts, counted from the start of `unread`. */
  private lineStart = 0;

  constructor(private readonly file: string) {}

  /** The expressions that this piece completes. A stray `)` comes out as a word, to be refused as a command. */
  feed(piece: string): Expression[] {
    const text = this.unread + piece;
    const complete: Expression[] = [];
    const { file, open, items } = this;
    let at = 0;
    while (at < text.length) {
      const char = text.charCodeAt(at);
      const end = tokenEnd(text, at);
      if (end === undefined) break;
      const { line } = this;
      const column = at - this.lineStart + 1;
      let finished: Expression | undefined;
      if (char === OPEN) open.push({ first: items.length, file, line, column });
      else if (char === CLOSE && open.length > 0) finished = this.closeList();
      else if (char === NEWLINE) this.countLines(text, at, end);
      else if (char !== SPACE && char !== TAB && char !== RETURN && char !== SEMICOLON) {
        const kind = char === BAR ? 'quoted' : char === QUOTE ? 'string' : 'word';
        finished = { kind, text: content(kind, text.slice(at, end)), file, line, column };
        if (kind !== 'word') this.countLines(text, at, end);
      }
      if (finished) (open.length > 0 ? items : complete).push(finished);
      at = end;
    }
    this.unread = text.slice(at);
    this.lineStart -= at;
    return complete;
  }

  /** Yields what the end of the text completes, and throws if it leaves anything open. */
  *finish(): Generator<Expression> {
    yield* this.feed('\n');
    if (this.unread) {
      const position = { file: this.file, line: this.line, column: 1 - this.lineStart };
      throw new InputError(`this ${this.unread[0]} is never closed`, position);
    }
    if (this.open.length > 0) throw new InputError('this ( is never closed', this.open[0]);
  }

  private closeList(): Expression {
    const { first, file, line, column } = this.open.pop()!;
    return { kind: 'list', items: this.items.splice(first), file, line, column };
  }

  private countLines(text: string, start: number, end: number): void {
    for (let at = start; at < end; at++) {
      if (text.charCodeAt(at) !== NEWLINE) continue;
      this.line++;
      this.lineStart = at + 1;
    }
  }
}

export function* readExpressions(text: string, file: string): Generator<Expression> {
  const reader = new ExpressionReader(file);
  yield* reader.feed(text);
  yield* reader.finish();
}

/** Where the token, comment or blank at `start` ends; nothing if more text is needed to tell. */
function tokenEnd(text: string, start: number): number | undefined {
  const char = text.charCodeAt(start);
  if (char === SPACE || char === OPEN || char === CLOSE || char === NEWLINE || char === TAB || char === RETURN)
    return start + 1;
  if (PUNCTUATION.includes(text[start])) return start + 1;
  if (char === BAR) return text.indexOf('|', start + 1) + 1 || undefined;
  if (char === QUOTE) {
    let close = text.indexOf('"', start + 1);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    return close >= 0 && close + 1 < text.length ? close + 1 : undefined;
  }
  const pattern = char === SEMICOLON ? COMMENT : WORD;
  pattern.lastIndex = start;
  pattern.test(text);
  return pattern.lastIndex < text.length ? pattern.lastIndex : undefined;
}

function content(kind: Atom['kind'], token: string): string {
  if (kind === 'word') return token;
  return kind === 'quoted' ? token.slice(1, -1) : token.slice(1, -1).replaceAll('""', '"');
}
