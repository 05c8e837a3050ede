import { refutable } from '../checker/check.ts';
import type { Term } from '../checker/terms/term.ts';
import { compile, type Conjunction } from './icp/compile.ts';
import { Exploration, type Region } from './icp/exploration.ts';
import type { Candidate } from './icp/probe.ts';
import type { JobResult } from './icp/search.ts';
import { rationalize } from './model/rationalize.ts';
import { Grade, type Witnesses } from './model/witnesses.ts';
import { approximate } from './numeric/fractions.ts';
import type { SearchTask } from './parallel/tasks.ts';
import type { Trace } from './proof/trace.ts';
import type { Run, Status } from './run.ts';
import { Encoding } from './sat/encoding.ts';
import { implicantOf, type Implicant } from './sat/implicant.ts';
import { negate, positive, type Lit } from './sat/literal.ts';

/** Efforts are in evaluated nodes, of which a second holds some twenty million. */
const FIRST_ROUND_EFFORT = 20_000;
const ROUND_GROWTH = 3;
const MAX_JOB_EFFORT = 300_000;
/** How long to look for a better answer when a refutation is out of reach, and when it may still come. */
const SHORT_PATIENCE = 4_000_000;
const LONG_PATIENCE = 1_000_000_000;
/** What an exact evaluation costs, for each node. */
const EXACT_WORK = 100;
/** A case is given up after this many boxes that are too small to split. */
const MAX_STUCK = 300;
/** A point that misses by less than this may be a solution that doubles cannot confirm. */
const ROUNDING_MISS = 1e-9;
const SAT_STEPS = 500;

/**
 * DPLL(T). The SAT solver proposes cases, each a conjunction of bounds, and branch and prune refutes them or finds
 * points in them. A case that outlasts its round's effort is put aside and continued in the next round.
 */
export class CaseSearch {
  readonly encoding: Encoding;
  private readonly explorations = new Map<string, Exploration>();
  private work = 0;
  /** The work after which the best witness so far is the answer. */
  private patienceEnds = Infinity;

  constructor(
    private readonly run: Run,
    private readonly witnesses: Witnesses,
  ) {
    const { problem, options } = run;
    this.encoding = new Encoding(problem.store, refutable(problem, options.undefinedReading), run.tick);
  }

  /** Returns whether the assertions were refuted. If not, the witnesses hold all that was found. */
  async refute(): Promise<boolean> {
    for (let effort = FIRST_ROUND_EFFORT; ; effort *= ROUND_GROWTH) {
      const worthAnother = await this.round(effort);
      if (this.encoding.sat.refutation) return true;
      if (!worthAnother) return false;
    }
  }

  private get isSettled(): boolean {
    return this.work >= this.patienceEnds;
  }

  /** Gives each case that the SAT solver finds `effort` more. Returns whether some case can still make progress. */
  private async round(effort: number): Promise<boolean> {
    const { encoding, run } = this;
    const { sat } = encoding;
    const thisRound: Lit = positive(sat.addVariable());
    let unfinished = false;
    while (!this.isSettled) {
      run.tick();
      if (run.shouldBreathe()) await run.breathe();
      const status = sat.search(thisRound, SAT_STEPS);
      run.statistics.conflicts = sat.conflicts;
      if (status === 'paused') continue;
      if (status !== 'assigned') return unfinished;
      const implicant = implicantOf(encoding);
      const literals = [...implicant.literals, ...implicant.conditions.values()];
      const key = literals.map((literal) => literal.id).join();
      const exploration = this.explorations.get(key) ?? this.start(implicant);
      await this.explore(exploration, effort);
      if (exploration.lemma) {
        this.explorations.delete(key);
        encoding.learn(exploration.lemma);
        continue;
      }
      this.explorations.set(key, exploration);
      unfinished ||= canContinue(exploration);
      const elsewhere = literals.map((literal) => negate(encoding.lit(literal)));
      sat.addClause([negate(thisRound), ...elsewhere], { rule: 'postpone' });
    }
    return false;
  }

  private start(implicant: Implicant): Exploration {
    const conjunction = compile(implicant);
    this.work += 10 * conjunction.tape.op.length;
    const { options, earlyChecks } = this.run;
    return new Exploration(conjunction, (lemma) => options.check && earlyChecks.add(lemma));
  }

  /** Runs jobs here and on the crew, which takes checks first so that they overlap the search. */
  private async explore(exploration: Exploration, effort: number): Promise<void> {
    const { run } = this;
    const { key, conjunction } = exploration;
    const end = this.work + effort;
    const arrived: [Region, JobResult<Trace>][] = [];
    const hasWork = (): boolean => this.work < end && !this.isSettled && canContinue(exploration);
    const next = (): [Region, SearchTask] => {
      const seed = exploration.taken;
      const region = exploration.take();
      const job = { box: region.box, effort: Math.min(effort, MAX_JOB_EFFORT), seed };
      return [region, { key, tape: conjunction.tape, job }];
    };
    run.status = (): Status => ({ phase: 'search', share: exploration.closedShare });
    let away = 0;
    while (hasWork() || (away > 0 && !this.isSettled)) {
      const own = hasWork() ? next() : undefined;
      run.earlyChecks.handOut();
      // Short jobs are not worth a message.
      for (; effort >= MAX_JOB_EFFORT && run.crew.hasRoom && hasWork(); away++) {
        const [region, task] = next();
        run.crew.search(task, (result) => void (arrived.push([region, result]), away--));
      }
      if (!own || run.shouldBreathe()) await run.breathe(!own);
      if (own) arrived.push([own[0], run.local.search(own[1])]);
      for (const [region, result] of arrived.splice(0)) this.record(exploration, region, result);
    }
  }

  private record(exploration: Exploration, region: Region, result: JobResult<Trace>): void {
    exploration.record(region, result.tree);
    this.work += result.work;
    this.run.statistics.boxes += result.boxes;
    if (!exploration.lemma) this.consider(result.candidates, exploration.conjunction, exploration.stuck > 0);
  }

  /** Tries in exact arithmetic the candidates that could improve the answer. */
  private consider(candidates: readonly Candidate[], conjunction: Conjunction, isStuck: boolean): void {
    const { witnesses, encoding } = this;
    const { problem, options } = this.run;
    const truthOf = (variable: Term): boolean => encoding.holds(variable);
    for (const candidate of candidates) {
      const wantsDelta = !options.exact && witnesses.grade === Grade.Nothing;
      const tolerance = Math.max(ROUNDING_MISS, wantsDelta ? approximate(options.delta) : 0);
      if (witnesses.grade === Grade.Sat || candidate.miss > tolerance) break;
      witnesses.offer(rationalize(candidate, conjunction, problem.variables, truthOf));
      this.work += EXACT_WORK * conjunction.tape.op.length;
    }
    if (witnesses.grade === Grade.Nothing) return;
    const hopeless = isStuck || witnesses.grade > Grade.DeltaSat || candidates[0]?.miss < ROUNDING_MISS;
    const patience = witnesses.grade === Grade.Sat ? 0 : hopeless ? SHORT_PATIENCE : LONG_PATIENCE;
    this.patienceEnds = Math.min(this.patienceEnds, this.work + patience);
  }
}

function canContinue(exploration: Exploration): boolean {
  return exploration.hasWaiting && exploration.stuck < MAX_STUCK;
}
