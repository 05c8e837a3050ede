import { Rejection } from '../checker/errors.ts';
import type { Problem } from '../checker/problem.ts';
import { CaseSearch } from './case-search.ts';
import { Witnesses } from './model/witnesses.ts';
import type { Answer, Outcome, SolveOptions } from './outcome.ts';
import { certifyUnsat } from './proof/certify.ts';
import { Run, Stopped } from './run.ts';

/** Decides one problem. Unless `options.check` is off, the checker has accepted the certificate of any answer. */
export async function decide(problem: Problem, options: SolveOptions): Promise<Outcome> {
  const run = new Run(problem, options);
  const witnesses = new Witnesses(run);
  const fallBack = (reason: string): Answer => witnesses.best ?? { answer: 'unknown', reason };
  let answer: Answer;
  try {
    const search = new CaseSearch(run, witnesses);
    answer = (await search.refute())
      ? await certifyUnsat(search.encoding, run)
      : fallBack('incomplete: some boxes are too small to split, and neither refuted nor satisfied');
  } catch (error) {
    if (error instanceof Stopped) answer = fallBack(error.message);
    else if (error instanceof Rejection) answer = fallBack(`the checker refused the proof: ${error.message}`);
    else throw error;
  } finally {
    run.crew.dismiss();
  }
  return { ...answer, statistics: run.finish() };
}
