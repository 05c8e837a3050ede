import type { Encoding } from '../sat/encoding.ts';

/** One method at work on the whole problem, with a SAT solver of its own. It reports points to the witnesses. */
export interface Engine {
  /** Holds the refutation, if there is one when the steps end. */
  readonly encoding: Encoding;
  /** Yields after each short stretch of work, and ends when it has refuted the problem or can do no more. */
  steps(): Generator<void, void> | AsyncGenerator<void, void>;
}
