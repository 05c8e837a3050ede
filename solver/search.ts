import { LimitError, Rejection } from '../checker/errors.ts';
import { Witnesses } from './model/witnesses.ts';
import type { Answer } from './outcome.ts';
import { certifyUnsat } from './proof/certify.ts';
import { Stopped, type Run } from './run.ts';
import { Portfolio } from './strategy/portfolio.ts';

/** All methods at work on a run's problem. It can be put aside and taken up again. */
export class Search {
  readonly witnesses: Witnesses;
  private portfolio: Portfolio | undefined;
  private reason: string | undefined;

  constructor(readonly run: Run) {
    this.witnesses = new Witnesses(run);
  }

  /** Nothing if about this much effort did not suffice. */
  advance(): Promise<Answer>;
  advance(effort: number): Promise<Answer | undefined>;
  async advance(effort = Infinity): Promise<Answer | undefined> {
    const { run, witnesses } = this;
    const limit = run.ring.budget.spent + effort;
    try {
      const portfolio = (this.portfolio ??= new Portfolio(run, witnesses));
      for (; portfolio.canContinue && !witnesses.isSettled; await run.pause()) {
        if (run.ring.budget.spent > limit) return undefined;
        const refuted = await portfolio.step();
        try {
          if (refuted) return await certifyUnsat(refuted, run);
        } catch (error) {
          // Another method may still find a proof that passes.
          if (error instanceof Stopped) throw error;
          this.reason = reasonFor(error);
        }
      }
    } catch (error) {
      const last = reasonFor(error);
      this.reason ??= last;
    }
    const reason = this.reason ?? 'incomplete: no method could refute or satisfy what is left';
    return witnesses.best ?? { answer: 'unknown', reason };
  }
}

/** Throws on what is a fault of ours. */
function reasonFor(error: unknown): string {
  if (error instanceof Stopped) return error.message;
  if (error instanceof Rejection) return `the checker refused the proof: ${error.message}`;
  if (error instanceof LimitError) return `the proof is ${error.reason}`;
  throw error;
}
