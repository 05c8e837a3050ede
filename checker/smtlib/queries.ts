import type Fraction from 'fraction.js';
import { InputError, type Position } from '../errors.ts';
import type { Partition, Problem } from '../problem.ts';
import type { Term } from '../terms/term.ts';
import { operandsOf } from './expression.ts';
import { asksForInterpolants, labelledPartition, requestedPartition } from './partition.ts';
import { readExpressions } from './reader.ts';
import { commandOf, isCheck, isInquiry, keepsCheck, positionOf, Script, type Command } from './script.ts';

export interface Query extends Problem {
  /** Of the `check-sat`; of the last command, in a script that has none. */
  readonly position: Position;
  /** The `:precision` in force, if the script has set one. */
  readonly precision: Fraction | undefined;
  /** How many `assert` commands come later in the script. An answer to this query says nothing of them. */
  readonly laterAssertions: number;
}

/**
 * The questions that a script asks, in order: at least one, since a script without `check-sat` asks at its end.
 * Throws an `InputError` at the first command that is refused. Inquiries such as `get-model` are not read.
 * A query's partition is that of the last request for interpolants before the next check, or else that of its labels.
 */
export function readQueries(text: string, file: string): { queries: Query[] } {
  const asked: (Omit<Query, 'laterAssertions'> & { earlierAssertions: number })[] = [];
  let script = new Script();
  let assertions = 0;
  let last: Command | undefined;
  let assumptions: readonly Term[] = [];
  const requests = new Map<number, Partition | InputError>();
  const ask = (at: Position, check?: Command): void => {
    const problem = script.problem(check);
    assumptions = problem.assertions.slice(script.assertions.size);
    asked.push({
      ...problem,
      partition: orRefusal(() => labelledPartition(script, at, assumptions)),
      position: positionOf(at),
      precision: script.precision,
      earlierAssertions: assertions,
    });
  };
  for (const expression of readExpressions(text, file)) {
    const command = (last = commandOf(expression));
    if (command.name === 'exit' || command.name === 'reset') operandsOf(command, 0);
    if (command.name === 'exit') break;
    if (command.name === 'reset') script = new Script();
    else if (isCheck(command)) ask(command, command);
    else if (asksForInterpolants(command)) {
      const partition = orRefusal(() => requestedPartition(script, command, assumptions));
      requests.set(asked.length > 0 ? asked.length - 1 : 0, partition);
    } else if (!isInquiry(command)) script.execute(command);
    if (!isCheck(command) && !isInquiry(command) && !keepsCheck(command)) assumptions = [];
    if (command.name === 'assert') assertions++;
  }
  if (!last) throw emptyScript(file);
  if (asked.length === 0) ask(last);
  return {
    queries: asked.map(({ earlierAssertions, ...query }, i) => ({
      ...query,
      partition: requests.get(i) ?? query.partition,
      laterAssertions: assertions - earlierAssertions,
    })),
  };
}

/** A fault in the parts concerns only the claim `interpolant`, so it is kept until that is checked. */
function orRefusal(read: () => Partition): Partition | InputError {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export function emptyScript(file: string): InputError {
  return new InputError('the file is empty: it holds no SMT-LIB command', { file, line: 1, column: 1 });
}
