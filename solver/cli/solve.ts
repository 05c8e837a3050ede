/** What `boxproof solve` does once its flags are read. */
import { statSync } from 'node:fs';
import type Fraction from 'fraction.js';
import { InputError } from '../../checker/errors.ts';
import { readText } from '../../checker/io/read-text.ts';
import type { UndefinedReading } from '../../checker/problem.ts';
import type { Expression } from '../../checker/smtlib/expression.ts';
import { emptyScript } from '../../checker/smtlib/queries.ts';
import { readExpressions } from '../../checker/smtlib/reader.ts';
import type { Progress } from '../outcome.ts';
import { checkWritable, writeCertificate } from '../proof/write.ts';
import { formatJson } from '../script/format-json.ts';
import { formatText } from '../script/format-text.ts';
import type { Output } from '../script/reply.ts';
import { errorReply, Session, type SessionSettings } from '../script/session.ts';
import { EXIT_CODES } from './exit-codes.ts';
import { streamExpressions } from './stream-expressions.ts';

const STDIN_NAME = '<stdin>';

export interface SolveFlags {
  readonly proof?: string;
  readonly precision?: Fraction;
  readonly exact?: boolean;
  /** In seconds. */
  readonly timeout?: number;
  readonly model?: boolean;
  readonly json?: boolean;
  readonly undefined: UndefinedReading;
  readonly check: boolean;
  readonly jobs?: number;
}

export interface Terminal {
  readonly input: () => AsyncIterable<Buffer>;
  readonly write: (text: string) => void;
  readonly note: (message: string) => void;
  /** Absent unless someone is watching. */
  readonly progress?: (progress: Progress) => void;
  /** Stops the search, and with it the script. */
  readonly signal: AbortSignal;
}

/** Runs the script at `path`, or on standard input for `-`, and gives the exit code. */
export async function solve(path: string, flags: SolveFlags, terminal: Terminal): Promise<number> {
  const output: Output = {
    note: terminal.note,
    reply: (reply) => {
      for (const piece of (flags.json ? formatJson : formatText)(reply)) terminal.write(piece);
    },
  };
  try {
    if (flags.proof !== undefined) checkProofPath(flags.proof, path);
    const session = new Session(settingsFor(path, flags, terminal), output);
    const commands =
      path === '-' ? streamExpressions(terminal.input(), STDIN_NAME) : readExpressions(readText(path), path);
    const count = await runCommands(session, commands, terminal.signal);
    // A driver that never asks gets no answer, unless the flags ask for it.
    const wantsAnswer = path !== '-' || flags.proof !== undefined || flags.model;
    if (wantsAnswer && !session.hasChecked && session.ended !== 'refusal' && !terminal.signal.aborted) {
      if (count === 0) throw emptyScript(path === '-' ? STDIN_NAME : path);
      terminal.note('the script has no check-sat, so one is added at its end');
      await session.checkSat();
    }
    if (flags.proof !== undefined) saveCertificate(flags.proof, session, terminal);
    return session.sawBadInput ? EXIT_CODES.badInput : EXIT_CODES.answered;
  } catch (error) {
    if (error instanceof InputError) {
      output.reply(errorReply(error));
      return EXIT_CODES.badInput;
    }
    output.reply({
      reply: 'error',
      message: `internal fault: ${error instanceof Error ? error.message : String(error)}`,
    });
    return EXIT_CODES.fault;
  }
}

function settingsFor(path: string, flags: SolveFlags, { signal, progress }: Terminal): SessionSettings {
  const allowed = (flags.timeout ?? Infinity) * 1000;
  return {
    delta: flags.precision,
    exact: flags.exact ?? false,
    undefinedReading: flags.undefined,
    check: flags.check,
    // The clock starts with the process. A driver may keep a session open for long, so there each check has its own.
    deadline: () => allowed + (path === '-' ? performance.now() : 0),
    signal,
    jobs: flags.jobs,
    onProgress: progress,
    printModels: flags.model ?? false,
    stopAtRefusal: path !== '-',
  };
}

/** Gives the number of commands that were run. */
async function runCommands(
  session: Session,
  commands: Iterable<Expression> | AsyncIterable<Expression>,
  signal: AbortSignal,
): Promise<number> {
  let count = 0;
  try {
    for await (const command of commands) {
      count++;
      await session.run(command);
      if (session.ended || signal.aborted) break;
    }
  } catch (error) {
    // An interruption cuts the input short, through no fault of the input.
    if (signal.aborted) return count;
    if (!(error instanceof InputError)) throw error;
    session.refuse(error);
  }
  return count;
}

function checkProofPath(proof: string, problem: string): void {
  if (proof === '-' || proof === '')
    throw new InputError('--proof needs a file name; (get-proof) prints to standard output');
  checkWritable(proof);
  const target = identityOf(proof);
  if (target && target === identityOf(problem)) throw new InputError(`--proof would overwrite the problem ${problem}`);
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

function saveCertificate(path: string, { lastOutcome, ended }: Session, terminal: Terminal): void {
  const skip = (reason: string): void => terminal.note(`no certificate was written to ${path}: ${reason}`);
  if (!lastOutcome || ended === 'refusal') skip('the last check-sat was not answered');
  else if (lastOutcome.answer === 'unknown') skip('the last answer is unknown');
  else writeCertificate(path, lastOutcome.certificate);
}
