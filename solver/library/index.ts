/** `boxproof`: the library. docs/library.md describes it. */
import { InputError } from '../../checker/errors.ts';
import { callInThread, checkChoice } from '../../checker/library/call.ts';
import { check as checkText } from '../../checker/library/index.ts';
import type { CheckOptions, Verified } from '../../checker/library/types.ts';
import { exactValue } from '../formula/exact-value.ts';
import { toSmtLib } from '../formula/to-smtlib.ts';
import { FORMS } from '../interpolation/form.ts';
import type { InterpolateOptions, InterpolateResult, Problem, SolveOptions, SolveResult } from './types.ts';

export { InputError, LimitError, Rejection, type Position } from '../../checker/errors.ts';
export type { CheckOptions, Claim, Progress, Verified } from '../../checker/library/types.ts';
export { apply, bool, real, type Formula, type Numeric, type RealTerm } from '../formula/terms.ts';
export { toSmtLib };
export type * from './types.ts';

/** Can the assertions hold together? The checker has accepted every answer but `unknown`. */
export function solve(problem: Problem, options: SolveOptions = {}): Promise<SolveResult> {
  return search('solve', problem, options);
}

/** Certified interpolants for the labelled parts of a script, or for formulas that are one part each. */
export function interpolate(problem: Problem, options: InterpolateOptions = {}): Promise<InterpolateResult> {
  return search('interpolate', problem, options);
}

/** Resolves only if the certificate proves the expected claim. Otherwise it rejects. */
export async function check(
  problem: Problem,
  certificate: string | Uint8Array,
  options: CheckOptions = {},
): Promise<Verified> {
  return checkText(textOf(problem), certificate, options);
}

async function search<Result>(task: string, problem: Problem, options: InterpolateOptions): Promise<Result> {
  const { form, jobs = 1, timeoutSeconds = Infinity } = options;
  const delta = options.precision === undefined ? undefined : exactValue(options.precision);
  checkChoice('form', form, FORMS);
  if (delta?.lte(0n)) throw new InputError('the option precision must be positive');
  if (!(timeoutSeconds > 0)) throw new InputError('the option timeoutSeconds must be positive');
  if (!Number.isInteger(jobs) || jobs < 1) throw new InputError('the option jobs must be a whole number, 1 or more');
  const request = { task, problem: textOf(problem), delta };
  return callInThread(new URL('library-solver-thread.js', import.meta.url), request, options);
}

function textOf(problem: Problem): string {
  return Array.isArray(problem) ? toSmtLib(problem) : (problem as string);
}
