/** What another solver printed: its answers, each with the values that follow it. */
import type Fraction from 'fraction.js';
import { InputError } from '../../checker/errors.ts';
import { unexpected, wordOf, type Expression } from '../../checker/smtlib/expression.ts';
import type { Query } from '../../checker/smtlib/queries.ts';
import { readExpressions } from '../../checker/smtlib/reader.ts';
import type { Term } from '../../checker/terms/term.ts';
import { headOf, rationalOf } from './numbers.ts';
import { readValue, type Value } from './values.ts';

const ANSWERS = ['sat', 'unsat', 'delta-sat', 'unknown', 'timeout'] as const;

export interface Claimed {
  readonly answer: (typeof ANSWERS)[number];
  readonly delta?: Fraction;
  /** Empty if no model was printed. */
  readonly values: ReadonlyMap<Term, Value>;
}

interface Binding {
  readonly name: Expression;
  readonly written: readonly Expression[];
  readonly mayBeRounded?: boolean;
}

/** One claim for each query. Text that is neither an answer nor a value, such as statistics, is passed over. */
export function readOutput(text: string, file: string, queries: readonly Query[]): Claimed[] {
  const lines = linesOf(readExpressions(text, file));
  const replies: { answer: Claimed['answer']; lines: Expression[][] }[] = [];
  for (const line of lines) {
    const answer = wordOf(line[1]) === ':' ? undefined : ANSWERS.find((word) => word === wordOf(line[0]));
    if (answer) replies.push({ answer, lines: [] });
    replies.at(-1)?.lines.push(line);
  }
  if (replies.length !== queries.length) {
    const error = lines.flat().find((expression) => headOf(expression) === 'error');
    const counts = `expected ${queries.length} (one for each check-sat) and found ${replies.length}`;
    const reason = `answers such as sat or unsat: ${counts}${error ? '; the solver reported an error here' : ''}`;
    throw new InputError(reason, error ?? { file, line: 1, column: 1 });
  }
  return replies.map(({ answer, lines }, i) => ({
    answer,
    delta: answer === 'delta-sat' ? deltaOf(lines[0]) : undefined,
    values: answer === 'sat' || answer === 'delta-sat' ? valuesOf(lines.flatMap(bindingsOn), queries[i]) : new Map(),
  }));
}

/** Groups the top-level expressions by the line on which they start. */
function linesOf(expressions: Iterable<Expression>): Expression[][] {
  const lines: Expression[][] = [];
  for (const expression of expressions) {
    if (lines.at(-1)?.[0].line === expression.line) lines.at(-1)!.push(expression);
    else lines.push([expression]);
  }
  return lines;
}

/** Of `delta-sat with delta = 0.001`. */
function deltaOf(line: readonly Expression[]): Fraction | undefined {
  if (wordOf(line[3]) !== '=' || !line[4]) return undefined;
  const delta = rationalOf(line[4]);
  if (delta.lte(0n)) throw unexpected(line[4], 'a positive delta');
  return delta;
}

function bindingsOn(line: readonly Expression[]): Binding[] {
  // dReal's `x : [0, 1]`.
  if (wordOf(line[1]) === ':' && line[2]) return [{ name: line[0], written: line.slice(2) }];
  return line.flatMap((reply) => {
    if (reply.kind !== 'list' || headOf(reply) === 'objectives') return [];
    const own = definitionIn(reply);
    return own ?? reply.items.flatMap((item) => definitionIn(item) ?? pairIn(item) ?? []);
  });
}

/** The standard's `(define-fun x () Real 1.0)`, or Yices's `(= x 1)`. */
function definitionIn(entry: Expression): Binding | undefined {
  if (entry.kind !== 'list') return undefined;
  const { items } = entry;
  if (headOf(entry) === '=' && items.length === 3) return { name: items[1], written: [items[2]], mayBeRounded: true };
  if (headOf(entry) !== 'define-fun') return undefined;
  if (items.length < 5) throw new InputError('expected (define-fun name () sort value)', entry);
  return { name: items[1], written: items.slice(4) };
}

/** An element of the reply to `get-value`. */
function pairIn(entry: Expression): Binding | undefined {
  if (entry.kind !== 'list' || entry.items.length < 2) return undefined;
  return { name: entry.items[0], written: entry.items.slice(1) };
}

/** Solvers also print names of their own, and may repeat a value with other rounding: the first counts. */
function valuesOf(bindings: readonly Binding[], { variables }: Query): Map<Term, Value> {
  const declared = new Map(variables.map((variable) => [variable.name, variable]));
  const values = new Map<Term, Value>();
  for (const { name, written, mayBeRounded = false } of bindings) {
    const variable = name.kind === 'list' ? undefined : declared.get(name.text);
    if (variable && !values.has(variable)) values.set(variable, readValue(written, variable.sort, mayBeRounded));
  }
  return values;
}
