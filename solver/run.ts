import type Fraction from 'fraction.js';
import { refutable } from '../checker/check.ts';
import { feasible } from '../checker/optimum/obligations.ts';
import type { Problem } from '../checker/problem.ts';
import type { Term } from '../checker/terms/term.ts';
import { Budget } from './algebra/budget.ts';
import { Ring } from './algebra/polynomial.ts';
import { isHeapNearlyFull } from './memory.ts';
import { Ceiling } from './optimize/ceiling.ts';
import type { Progress, SolveOptions, Statistics } from './outcome.ts';
import { Crew } from './parallel/crew.ts';
import { EarlyChecks } from './parallel/early-checks.ts';
import { TaskRunner } from './parallel/tasks.ts';

/** Thrown to leave the search when its time or memory is used up, or it is cancelled. */
export class Stopped extends Error {}

export type Status = Pick<Progress, 'phase' | 'share'>;

const BREATH_MILLISECONDS = 20;

/** One attempt at one problem: its clock, its threads and its statistics. */
export class Run {
  readonly statistics: Statistics = {
    searchSeconds: 0,
    checkSeconds: 0,
    boxes: 0,
    conflicts: 0,
    leaves: 0,
    repairs: 0,
  };
  /** What a refutation may assert: one formula for each assertion. */
  refutable: readonly Term[];
  /** In a search for a better solution: the last of the assertions. */
  ceiling: Ceiling | undefined;
  /** Its budget counts the effort of all methods. */
  readonly ring: Ring;
  readonly crew: Crew;
  readonly earlyChecks: EarlyChecks;
  readonly local: TaskRunner;
  /** What the run is doing, asked only when progress is reported. */
  status: () => Status = () => ({ phase: 'search', share: undefined });
  private readonly started = performance.now();
  private lastBreath = this.started;
  private nextWeighing = this.started + 10 * BREATH_MILLISECONDS;

  constructor(
    public problem: Problem,
    readonly options: SolveOptions,
  ) {
    this.refutable = refutable(problem, options.undefinedReading);
    this.ring = new Ring(problem.store, new Budget(this.tick));
    this.crew = new Crew((options.jobs ?? 1) - 1);
    this.earlyChecks = new EarlyChecks(this.crew);
    this.local = new TaskRunner(this.tick);
  }

  /** From now on, a solution must cost less than this. Precondition: it is below any earlier ceiling. */
  lowerCeiling(value: Fraction): void {
    const { problem, ceiling: earlier } = this;
    const given = { ...problem, assertions: problem.assertions.slice(0, earlier ? -1 : undefined) };
    const { literal } = (this.ceiling = new Ceiling(problem, value, earlier));
    this.problem = { ...problem, assertions: [...given.assertions, literal] };
    this.refutable = [
      ...(earlier ? this.refutable.slice(0, -1) : feasible(given, this.options.undefinedReading)),
      literal,
    ];
  }

  /** Every loop that may take long calls this. */
  readonly tick = (): void => {
    if (this.options.signal?.aborted) throw new Stopped('interrupted');
    const now = performance.now();
    if (now > this.options.deadline) throw new Stopped('timeout');
    if (now < this.nextWeighing) return;
    this.nextWeighing = now + BREATH_MILLISECONDS;
    if (isHeapNearlyFull()) throw new Stopped('memout');
  };

  /** Breathes if it has not done so lately. */
  readonly pause = async (): Promise<void> => {
    if (performance.now() - this.lastBreath > BREATH_MILLISECONDS) await this.breathe();
  };

  /** Lets the event loop deliver signals and the crew's results. If `idle`, waits a little for one. */
  async breathe(idle = false): Promise<void> {
    await this.crew.receive(idle ? BREATH_MILLISECONDS : 0);
    this.lastBreath = performance.now();
    this.tick();
    this.options.onProgress?.({ ...this.status(), boxes: this.statistics.boxes, seconds: this.seconds });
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
    return { ...this.statistics, searchSeconds: this.seconds - this.statistics.checkSeconds };
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }
}
