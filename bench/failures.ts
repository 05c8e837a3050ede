import type { Result, Settings } from './result.ts';

/** The solver promises to answer within this of its deadline. */
export const GRACE_SECONDS = 1;

/** The promises that a run broke. */
export function failuresOf(result: Result, settings: Settings): string[] {
  const { answer, expected, recheck, wallSeconds } = result;
  const failures: string[] = [];
  // Excluding undefined points takes solutions away, so it can rightly make a satisfiable file unsat.
  const wronglyUnsat = answer === 'unsat' && expected === 'sat' && settings.undefined !== 'exclude';
  if (wronglyUnsat || (answer === 'sat' && expected === 'unsat')) failures.push(`${answer} contradicts ${expected}`);
  if (recheck?.refusal) failures.push(`the checker refused the certificate: ${recheck.refusal}`);
  if (answer === 'crash') failures.push('the solver crashed');
  const late = wallSeconds - settings.timeout;
  if (late > GRACE_SECONDS) failures.push(`ran ${late.toFixed(1)} s past the deadline`);
  return failures;
}
