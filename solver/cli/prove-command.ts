/** The command line of `boxproof prove`. It sets the exit code. */
import { Command, type ParseOptionsResult } from 'commander';
import { DEFAULT_PRECISION, proveClaim, type ProveFlags } from './prove.ts';
import { withSearchFlags } from './search-flags.ts';
import { processTerminal } from './terminal.ts';

const AFTER_HELP = `
Example:
  boxproof prove "sin(x) < x" --where "0.1 <= x <= 3"

Exit status: 0 proved, 1 counterexample, 2 bad input, 3 internal fault, 4 undecided, 130 interrupted.`;

/** Takes `-x^2 <= 0` for the argument, not for an unknown flag. */
class FormulaCommand extends Command {
  override parseOptions(args: string[]): ParseOptionsResult {
    const { operands, unknown } = super.parseOptions(args);
    const isFormula = /^-(?!-)(?![a-z]$)/i.test(unknown[0] ?? '');
    return isFormula ? { operands: [...operands, unknown[0]], unknown: unknown.slice(1) } : { operands, unknown };
  }
}

export function proveCommand(): Command {
  const command = new FormulaCommand('prove')
    .description('Prove a plain formula for all real values of its variables, or find a counterexample')
    .argument('<claim>', 'the formula, in quotes')
    .option('--where <condition>', 'assume this formula; may be repeated', (text, earlier: string[] = []) => [
      ...earlier,
      text,
    ])
    .option('--proof <out>', 'write the certificate, and beside it the SMT-LIB problem that it is for')
    .option('--json', 'print the result as one JSON object')
    .addHelpText('after', AFTER_HELP)
    .action(async (claim: string, flags: ProveFlags) => {
      const exitCode = await proveClaim(claim, flags, processTerminal());
      // An interruption has set its own.
      process.exitCode ??= exitCode;
    });
  const precision = withSearchFlags(command).options.find(({ long }) => long === '--precision')!;
  precision.description = `give up where the claim comes this close to failing (default: ${DEFAULT_PRECISION})`;
  return command;
}
