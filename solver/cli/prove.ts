/** What `boxproof prove` does once its flags are read. */
import Fraction from 'fraction.js';
import { InputError } from '../../checker/errors.ts';
import { parseFormula } from '../formula/parse.ts';
import { prove, type Finding } from '../formula/prove.ts';
import { EXIT_CODES } from './exit-codes.ts';
import { settingsFor, type SolveFlags, type Terminal } from './invocation.ts';
import { proofFiles, writeProofFiles } from './prove-files.ts';
import { checkHint, describeFinding, pointAt } from './prove-text.ts';

/** Finer than that of `solve`: here a near miss is no answer at all. */
export const DEFAULT_PRECISION = '0.000000001';

const EXIT_CODE_OF: Readonly<Record<Finding['result'], number>> = {
  proved: 0,
  counterexample: 1,
  undefined: 4,
  'too-close': 4,
  unknown: 4,
};

export interface ProveFlags extends Omit<SolveFlags, 'check'> {
  readonly where?: readonly string[];
}

/** Gives the exit code. */
export async function proveClaim(claim: string, flags: ProveFlags, terminal: Terminal): Promise<number> {
  const { where = [] } = flags;
  const texts = new Map([['claim', claim], ...where.map((text, i) => [`--where ${i + 1}`, text] as const)]);
  const print = (data: object, lines: readonly string[]): void =>
    terminal.write(`${flags.json ? JSON.stringify(data, exactly) : lines.join('\n')}\n`);
  try {
    const [formula, ...conditions] = Array.from(texts, ([name, text]) => parseFormula(text, name));
    const files = flags.proof === undefined ? undefined : proofFiles(flags.proof);
    const settings = settingsFor('claim', { ...flags, check: true }, terminal);
    const delta = settings.delta ?? new Fraction(DEFAULT_PRECISION);
    const { finding, evidence } = await prove(formula, conditions, {
      ...settings,
      delta,
      deadline: settings.deadline(),
    });
    if (files && evidence) {
      writeProofFiles(files, evidence, claim, where);
      print({ ...finding, files }, [...describeFinding(finding), checkHint(finding, files)]);
    } else {
      print(finding, describeFinding(finding));
      if (files) terminal.note('--proof wrote nothing, since there is no proof and no counterexample');
    }
    return EXIT_CODE_OF[finding.result];
  } catch (error) {
    const isInput = error instanceof InputError;
    const message = isInput ? error.reason : `internal fault: ${(error as Error).message}`;
    const { file: input = '', column = 0 } = (isInput && error.position) || {};
    const text = texts.get(input);
    if (text === undefined) print({ result: 'error', message }, [`error: ${message}`]);
    else {
      const lines = [`error: ${input}, column ${column}: ${message}`, ...pointAt(text, column)];
      print({ result: 'error', message, input, column }, lines);
    }
    return isInput ? EXIT_CODES.badInput : EXIT_CODES.fault;
  }
}

function exactly(_key: string, value: unknown): unknown {
  return value instanceof Fraction ? value.toFraction() : value;
}
