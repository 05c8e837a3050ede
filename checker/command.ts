import { Command, Option } from 'commander';
import { CLAIMS, type Claim } from './certificate/format.ts';
import { parseCertificate } from './certificate/read.ts';
import { InputError, Rejection } from './errors.ts';
import { jobsOption, positiveInteger, undefinedOption } from './flags.ts';
import { readText } from './io/read-text.ts';
import type { UndefinedReading } from './problem.ts';
import { readQueries } from './smtlib/queries.ts';
import { checkOnThreads } from './threads.ts';
import { describeVerdict, EXIT_CODES, type Verdict } from './verdict.ts';

interface Flags {
  readonly expect: Claim | 'any';
  readonly undefined: UndefinedReading;
  readonly query?: number;
  readonly jobs: number;
  readonly json?: boolean;
}

/** The checker's command line, for `boxproof-check` and `boxproof check`. It sets the exit code. `script` is the checker's own file, which its threads run. */
export function checkCommand(script: URL): Command {
  return new Command('check')
    .description('Check a certificate against an SMT-LIB problem, in exact arithmetic')
    .argument('<problem>', 'the SMT-LIB file')
    .argument('<certificate>', 'the certificate, as written by boxproof solve --proof')
    .addOption(new Option('--expect <claim>', 'the claim to be proved').choices([...CLAIMS, 'any']).default('unsat'))
    .addOption(undefinedOption())
    .addOption(jobsOption())
    .option('--query <n>', 'which check-sat of the script to check, from 1 (default: the last)', positiveInteger)
    .option('--json', 'print the verdict as one JSON object')
    .addHelpText('after', '\nExit status: 0 verified, 1 rejected, 2 unreadable input or a limit, 3 internal fault.')
    .action(async (problem: string, certificate: string, flags: Flags) => {
      const verdict = await judge(problem, certificate, flags, script);
      process.exitCode = EXIT_CODES[verdict.verdict];
      process.stdout.write(`${flags.json ? JSON.stringify(verdict) : describeVerdict(verdict)}\n`);
    });
}

async function judge(problemPath: string, certificatePath: string, flags: Flags, script: URL): Promise<Verdict> {
  try {
    const { queries } = readQueries(readText(problemPath), problemPath);
    const number = flags.query ?? queries.length;
    const query = queries.at(number - 1);
    if (!query) throw new InputError(`${problemPath} has no query ${number}: it asks ${queries.length}`);
    const certificate = parseCertificate(readText(certificatePath), certificatePath);
    const proved = await checkOnThreads(query, certificate, {
      expect: flags.expect,
      undefinedReading: flags.undefined,
      jobs: flags.jobs,
      script,
    });
    const { position, laterAssertions } = query;
    return {
      verdict: 'verified',
      ...proved,
      query: { number, of: queries.length, line: position.line, laterAssertions },
    };
  } catch (error) {
    if (error instanceof Rejection) return { verdict: 'rejected', reason: error.message };
    if (error instanceof InputError) return { verdict: 'unreadable', reason: error.message };
    return { verdict: 'fault', reason: `internal fault: ${(error as Error).message}` };
  }
}
