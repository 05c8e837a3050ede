import type { Problem } from '../checker/problem.ts';
import type { Outcome, SolveOptions } from './outcome.ts';
import { Run } from './run.ts';
import { Search } from './search.ts';

/** Decides whether the assertions can hold. Unless `options.check` is off, the checker has accepted the certificate of any answer. */
export async function decide(problem: Problem, options: SolveOptions): Promise<Outcome> {
  const run = new Run(problem, options);
  try {
    return { ...(await new Search(run).advance()), statistics: run.finish() };
  } finally {
    run.crew.dismiss();
    options.cluster?.cancel();
  }
}
