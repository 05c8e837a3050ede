import { LimitError, Rejection } from '../checker/errors.ts';
import type { Problem } from '../checker/problem.ts';
import { Witnesses } from './model/witnesses.ts';
import type { Answer, Outcome, SolveOptions } from './outcome.ts';
import { certifyUnsat } from './proof/certify.ts';
import { Run, Stopped } from './run.ts';
import { refutations } from './strategy/portfolio.ts';

/** Decides one problem. Unless `options.check` is off, the checker has accepted the certificate of any answer. */
export async function decide(problem: Problem, options: SolveOptions): Promise<Outcome> {
  const run = new Run(problem, options);
  try {
    return { ...(await answer(run)), statistics: run.finish() };
  } finally {
    run.crew.dismiss();
  }
}

async function answer(run: Run): Promise<Answer> {
  const witnesses = new Witnesses(run);
  let reason: string | undefined;
  try {
    for await (const refuted of refutations(run, witnesses)) {
      try {
        return await certifyUnsat(refuted, run);
      } catch (error) {
        // Another method may still find a proof that passes.
        if (error instanceof Stopped) throw error;
        reason = reasonFor(error);
      }
    }
  } catch (error) {
    const last = reasonFor(error);
    reason ??= last;
  }
  return (
    witnesses.best ?? {
      answer: 'unknown',
      reason: reason ?? 'incomplete: no method could refute or satisfy what is left',
    }
  );
}

/** Throws on what is a fault of ours. */
function reasonFor(error: unknown): string {
  if (error instanceof Stopped) return error.message;
  if (error instanceof Rejection) return `the checker refused the proof: ${error.message}`;
  if (error instanceof LimitError) return `the proof is ${error.reason}`;
  throw error;
}
