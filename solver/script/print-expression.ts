import type { Expression } from '../../checker/smtlib/expression.ts';

export function printString(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** The expression as it was written, but for layout: a driver finds its own terms in the replies. */
export function printExpression(root: Expression): string {
  const pending: (Expression | string)[] = [root];
  let text = '';
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'string') text += next;
    else if (next.kind === 'list') {
      pending.push(')');
      next.items.toReversed().forEach((item, i) => (i > 0 ? pending.push(' ', item) : pending.push(item)));
      text += '(';
    } else
      text += next.kind === 'word' ? next.text : next.kind === 'quoted' ? `|${next.text}|` : printString(next.text);
  }
  return text;
}
