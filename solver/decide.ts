import { LimitError, Rejection } from '../checker/errors.ts';
import type { Problem } from '../checker/problem.ts';
import { Witnesses } from './model/witnesses.ts';
import type { Answer, Outcome, SolveOptions } from './outcome.ts';
import { certifyUnsat } from './proof/certify.ts';
import { Run, Stopped } from './run.ts';
import { runPortfolio } from './strategy/portfolio.ts';

/** Decides one problem. Unless `options.check` is off, the checker has accepted the certificate of any answer. */
export async function decide(problem: Problem, options: SolveOptions): Promise<Outcome> {
  const run = new Run(problem, options);
  const witnesses = new Witnesses(run);
  const fallBack = (reason: string): Answer => witnesses.best ?? { answer: 'unknown', reason };
  let answer: Answer;
  try {
    const refuted = await runPortfolio(run, witnesses);
    answer = refuted
      ? await certifyUnsat(refuted, run)
      : fallBack('incomplete: no method could refute or satisfy what is left');
  } catch (error) {
    if (error instanceof Stopped) answer = fallBack(error.message);
    else if (error instanceof Rejection) answer = fallBack(`the checker refused the proof: ${error.message}`);
    else if (error instanceof LimitError) answer = fallBack(`the proof is ${error.reason}`);
    else throw error;
  } finally {
    run.crew.dismiss();
  }
  return { ...answer, statistics: run.finish() };
}
