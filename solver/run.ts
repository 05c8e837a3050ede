import type { Problem } from '../checker/problem.ts';
import type { SolveOptions, Statistics } from './outcome.ts';

/** Thrown to leave the search when its time is up or it is cancelled. */
export class Stopped extends Error {}

const TICKS_PER_LOOK = 16;
const BREATH_MILLISECONDS = 50;

/** One attempt at one problem: its clock and its statistics. */
export class Run {
  readonly statistics: Statistics = { searchSeconds: 0, checkSeconds: 0, boxes: 0, conflicts: 0, repairs: 0 };
  private readonly started = performance.now();
  private lastBreath = this.started;
  private ticks = 0;

  constructor(
    readonly problem: Problem,
    readonly options: SolveOptions,
  ) {}

  /** Every loop that may take long calls this. */
  readonly tick = (): void => {
    if (this.ticks++ % TICKS_PER_LOOK !== 0) return;
    if (this.options.signal?.aborted) throw new Stopped('interrupted');
    if (performance.now() > this.options.deadline) throw new Stopped('timeout');
  };

  shouldBreathe(): boolean {
    return performance.now() - this.lastBreath > BREATH_MILLISECONDS;
  }

  /** Lets the event loop deliver signals and messages. */
  async breathe(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    this.lastBreath = performance.now();
  }

  /** Counts the time of `work` as checking. */
  checking<T>(work: () => T): T {
    const start = performance.now();
    try {
      return work();
    } finally {
      this.statistics.checkSeconds += (performance.now() - start) / 1000;
    }
  }

  finish(): Statistics {
    const searchSeconds = (performance.now() - this.started) / 1000 - this.statistics.checkSeconds;
    return { ...this.statistics, searchSeconds };
  }
}
