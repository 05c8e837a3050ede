import { Command, Option } from 'commander';
import type Fraction from 'fraction.js';
import { CLAIMS, type Claim } from './certificate/format.ts';
import { readCertificate } from './certificate/read.ts';
import { Deadline } from './deadline.ts';
import { InputError, Rejection } from './errors.ts';
import { jobsOption, positiveInteger, positiveNumber, seconds, undefinedOption, withLimitOptions } from './flags.ts';
import { checkAll } from './folder/check-all.ts';
import type { FolderFlags } from './folder/run.ts';
import { readText } from './io/read-text.ts';
import { InputFile, nameOf } from './io/source.ts';
import { LIMITS, type Limit } from './limits.ts';
import type { UndefinedReading } from './problem.ts';
import { readQueries, type Query } from './smtlib/queries.ts';
import { checkOnThreads } from './threads.ts';
import { describeVerdict, EXIT_CODES, type Verdict } from './verdict.ts';

/** How Node words the limits that a raised flag can lead to. */
const ENGINE_LIMIT = /^(Maximum (call stack|BigInt) size|(Map|Set) maximum size) exceeded/;

export interface CheckFlags extends FolderFlags {
  readonly expect: Claim | 'any';
  readonly undefined: UndefinedReading;
  readonly gap?: Fraction;
  readonly query?: number;
  /** In seconds. */
  readonly timeout?: number;
  readonly all?: boolean;
}

/** The checker's command line, for `boxproof-check` and `boxproof check`. It sets the exit code. `script` is the checker's own file, which its threads run. */
export function checkCommand(script: URL): Command {
  const command: Command = new Command('check')
    .description('Check a certificate against an SMT-LIB problem, in exact arithmetic')
    .argument('<problem>', 'the SMT-LIB file, or - for standard input')
    .argument('[certificate]', 'the certificate, as written by boxproof solve --proof, or - for standard input')
    .option('--all', 'the arguments are folders, by default the same: check each NAME.smt2 by its NAME.proof.json')
    .addOption(new Option('--expect <claim>', 'the claim to be proved').choices([...CLAIMS, 'any']).default('unsat'))
    .option('--gap <width>', 'reject an optimum or bounds whose bracket is wider, absolutely and relatively', positiveNumber)
    .addOption(undefinedOption())
    .addOption(jobsOption())
    .option('--query <n>', 'which check-sat of the script to check, from 1 (default: the last)', positiveInteger)
    .option('--timeout <seconds>', 'give up, with exit status 2, after this time', seconds)
    .option('--json', 'print the verdict as one JSON object')
    .option('--junit <file>', 'with --all: write the results as JUnit XML')
    .addHelpText('after', '\nExit status: 0 verified, 1 rejected, 2 unreadable input or a limit, 3 internal fault.')
    .action(async (problem: string, certificate: string | undefined, flags: CheckFlags) => {
      if (flags.all) {
        process.exitCode = await checkAll(problem, certificate ?? problem, flags, script);
        return;
      }
      if (certificate === undefined) command.error("error: missing required argument 'certificate' (or use --all)");
      if (flags.junit !== undefined) command.error('error: --junit needs --all');
      const verdict = await judge(problem, certificate, flags, script);
      process.exitCode = EXIT_CODES[verdict.verdict];
      process.stdout.write(`${flags.json ? JSON.stringify(verdict) : describeVerdict(verdict)}\n`);
    });
  return withLimitOptions(command, Object.keys(LIMITS) as Limit[]);
}

async function judge(problemPath: string, certificatePath: string, flags: CheckFlags, script: URL): Promise<Verdict> {
  const deadline = new Deadline(flags.timeout);
  let file: InputFile | undefined;
  try {
    if (problemPath === '-' && certificatePath === '-') throw new InputError('only one file can be standard input');
    const queries = deadline.run(() => readProblem(problemPath));
    const number = flags.query ?? queries.length;
    const query = queries.at(number - 1);
    if (!query) throw new InputError(`${nameOf(problemPath)} has no query ${number}: it asks ${queries.length}`);
    const certificate = deadline.run(() => {
      file = new InputFile(certificatePath, 'certificate-bytes');
      return readCertificate(file.repeatable(), nameOf(certificatePath));
    });
    const proved = await checkOnThreads(query, certificate, {
      expect: flags.expect,
      undefinedReading: flags.undefined,
      gap: flags.gap?.toFraction(),
      jobs: flags.jobs,
      script,
      deadline,
    });
    const { position, laterAssertions } = query;
    return {
      verdict: 'verified',
      ...proved,
      query: { number, of: queries.length, line: position.line, laterAssertions },
    };
  } catch (error) {
    return refusal(error as Error);
  } finally {
    file?.close();
  }
}

export function readProblem(path: string): Query[] {
  const text = readText(path);
  if (/^\s*\{/.test(text)) {
    throw new InputError(`${nameOf(path)} looks like a certificate: the problem comes first, then the certificate`);
  }
  return readQueries(text, nameOf(path)).queries;
}

function refusal(error: Error): Verdict {
  const reason = error.message;
  if (error instanceof Rejection) return { verdict: 'rejected', reason };
  if (error instanceof InputError) return { verdict: 'unreadable', reason };
  if (ENGINE_LIMIT.test(reason)) return { verdict: 'unreadable', reason: `past a limit of Node itself: ${reason}` };
  return { verdict: 'fault', reason: `internal fault: ${reason}` };
}
