import { Command, InvalidArgumentError } from 'commander';
import type Fraction from 'fraction.js';
import { LimitError } from '../../checker/errors.ts';
import { jobsOption, undefinedOption } from '../../checker/flags.ts';
import { parseNumeral } from '../../checker/smtlib/numeral.ts';
import { solve, type SolveFlags } from './solve.ts';
import { processTerminal } from './terminal.ts';

function positiveNumber(text: string): Fraction {
  try {
    const value = parseNumeral(text);
    if (value?.gt(0n)) return value;
  } catch (error) {
    throw error instanceof LimitError ? new InvalidArgumentError(`It is ${error.reason}.`) : error;
  }
  throw new InvalidArgumentError('It must be a positive number, such as 10, 0.5 or 1e-6.');
}

/** The command line of `boxproof solve`. It sets the exit code. */
export function solveCommand(): Command {
  return new Command('solve')
    .description('Run an SMT-LIB script, and check each answer before printing it')
    .argument('<file>', 'the script, or - for standard input')
    .option('--proof <out>', 'write the certificate of the last check-sat (gzipped if the name ends in .gz)')
    .option(
      '--precision <delta>',
      "by how much a delta-sat point may miss (default: the file's :precision, or 0.001)",
      positiveNumber,
    )
    .option('--exact', 'never answer delta-sat')
    .option('--timeout <seconds>', 'deadline for search and check together', (text) => positiveNumber(text).valueOf())
    .option('--model', 'print the model after sat or delta-sat')
    .option('--json', 'print each reply as one line of JSON')
    .addOption(undefinedOption())
    .addOption(jobsOption())
    .option('--no-check', 'do not pass answers through the checker')
    .addHelpText('after', '\nExit status: 0 for any answer, 2 bad input, 3 internal fault, 130 interrupted.')
    .action(async (file: string, flags: SolveFlags) => {
      const exitCode = await solve(file, flags, processTerminal());
      // An interruption has set its own.
      process.exitCode ??= exitCode;
    });
}
