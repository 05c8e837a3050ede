import { rationalize } from '../model/rationalize.ts';
import type { Witnesses } from '../model/witnesses.ts';
import type { SearchTask } from '../parallel/tasks.ts';
import type { Lemma } from '../proof/lemma.ts';
import type { Trace } from '../proof/trace.ts';
import type { Run, Status } from '../run.ts';
import type { Encoding } from '../sat/encoding.ts';
import type { Conjunction } from './compile.ts';
import { Exploration, type Region } from './exploration.ts';
import type { Candidate } from './probe.ts';
import type { Job, JobResult } from './search.ts';

const MAX_JOB_EFFORT = 300_000;
/** A case is given up after this many boxes that are too small to split. */
const MAX_STUCK = 300;
/** A point that misses by less than this may be a solution that doubles cannot confirm. */
const ROUNDING_MISS = 1e-9;
const LOOK_AHEAD = 8;

/** Branch and prune on one case: hands out its jobs, and passes on what they find. */
export class BoxSearch {
  /** The best point of the latest job that gave one. */
  promising: Candidate | undefined;
  protected readonly exploration: Exploration;

  constructor(
    protected readonly run: Run,
    private readonly witnesses: Witnesses,
    /** Gives the Boolean variables of a point their values. */
    private readonly encoding: Encoding,
    conjunction: Conjunction,
  ) {
    this.exploration = new Exploration(conjunction, (lemma) => run.options.check && run.earlyChecks.add(lemma));
  }

  get canContinue(): boolean {
    return this.exploration.hasWaiting && this.exploration.stuck < MAX_STUCK;
  }

  get isRefuted(): boolean {
    return this.exploration.lemma !== undefined;
  }

  /** Runs jobs here and on the crew, which takes checks first so that they overlap the search. */
  async *explore(effort: number): AsyncGenerator<void, Lemma | undefined> {
    const { run, exploration } = this;
    const { key, conjunction } = exploration;
    const arrived: [Region, JobResult<Trace>][] = [];
    let [work, away] = [0, 0];
    const hasWork = (): boolean => work < effort && this.canContinue;
    const next = (): [Region, SearchTask] => {
      const region = exploration.take();
      const job = this.jobFor(region, Math.min(effort, MAX_JOB_EFFORT));
      return [region, { key, tape: conjunction.tape, job }];
    };
    while (hasWork() || away > 0) {
      run.status = (): Status => ({ phase: 'search', share: exploration.closedShare });
      const own = hasWork() ? next() : undefined;
      run.earlyChecks.handOut();
      // A job goes to another thread only if this one has enough left to do meanwhile.
      for (; work + LOOK_AHEAD * MAX_JOB_EFFORT < effort && run.crew.wantsSearch && hasWork(); away++) {
        const [region, task] = next();
        run.crew.search(task, (result) => arrived.push([region, result]));
      }
      if (own) work += this.record(own[0], run.local.search(own[1]));
      else if (arrived.length === 0) await run.breathe(true);
      for (const [region, result] of arrived.splice(0)) {
        away--;
        work += this.record(region, result);
      }
      if (!exploration.lemma) yield;
    }
    return exploration.lemma;
  }

  protected jobFor(region: Region, effort: number): Job {
    const { run, exploration } = this;
    if (run.ceiling) exploration.lowerCeiling(run.ceiling.literal);
    return { box: exploration.boxOf(region), effort, seed: exploration.taken - 1 };
  }

  /** Returns the job's work. */
  protected record(region: Region, result: JobResult<Trace>): number {
    this.exploration.record(region, result.tree);
    this.account(result);
    return result.work;
  }

  /** Counts a job's work, and passes on its points. */
  protected account(result: JobResult<Trace>): void {
    const { run, witnesses, exploration } = this;
    run.ring.budget.spend(result.work);
    run.statistics.boxes += result.boxes;
    if (exploration.lemma) return;
    this.promising = result.candidates[0] ?? this.promising;
    for (const candidate of result.candidates) {
      if (!witnesses.couldUse(Math.max(candidate.miss - ROUNDING_MISS, 0))) break;
      const { values, undefinedValues } = rationalize(candidate, exploration.conjunction);
      witnesses.offer({ ...witnesses.pointOf(values, this.encoding), undefinedValues });
    }
    const [best] = result.candidates;
    const isNear = best?.miss < ROUNDING_MISS && best.values.length === exploration.conjunction.tape.variables.length;
    if (exploration.stuck > 0 || isNear) witnesses.noteNearMiss();
  }
}
