/** The flags of every command that searches. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import type Fraction from 'fraction.js';
import { LimitError } from '../../checker/errors.ts';
import { jobsOption, positiveInteger, undefinedOption, withLimitOptions } from '../../checker/flags.ts';
import { parseNumeral } from '../../checker/smtlib/numeral.ts';
import { MAX_DIGITS } from '../model/narrow.ts';
import { STRATEGIES } from '../outcome.ts';

export function positiveNumber(text: string): Fraction {
  try {
    const value = parseNumeral(text);
    if (value?.gt(0n)) return value;
  } catch (error) {
    throw error instanceof LimitError ? new InvalidArgumentError(`It is ${error.reason}.`) : error;
  }
  throw new InvalidArgumentError('It must be a positive number, such as 10, 0.5 or 1e-6.');
}

export const seconds = (text: string): number => positiveNumber(text).valueOf();

function digits(text: string): number {
  const count = positiveInteger(text);
  if (count > MAX_DIGITS) throw new InvalidArgumentError(`It must be ${MAX_DIGITS} at most.`);
  return count;
}

export function withSearchFlags(command: Command): Command {
  command
    .option(
      '--precision <delta>',
      "by how much a delta-sat point may miss (default: the file's :precision, or 0.001)",
      positiveNumber,
    )
    .option('--exact', 'never answer delta-sat')
    .option('--timeout <seconds>', 'deadline for search and check together', seconds)
    .option('--digits <n>', 'narrow the enclosure of an irrational solution to n decimal places', digits)
    .addOption(undefinedOption())
    .addOption(jobsOption())
    .addOption(new Option('--strategy <name>', 'the methods to use').choices(STRATEGIES).default('auto'));
  return withLimitOptions(command);
}
