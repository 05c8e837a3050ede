import { boundOf, subterms, withoutNot, type Term } from '../../checker/terms/term.ts';
import { isPiecewiseLinear } from '../algebra/definitions.ts';
import { ZERO } from '../algebra/polynomial.ts';
import { AlgebraicProver } from '../algebra/prover.ts';
import { FlowCase } from '../flow/case.ts';
import { FlowSearch } from '../flow/flow-search.ts';
import { Tubes } from '../flow/tubes.ts';
import { BoxSearch } from '../icp/box-search.ts';
import { compile, type Conjunction } from '../icp/compile.ts';
import { isDivision } from '../integer/division-lemmas.ts';
import { LinearEncoding } from '../linear/linear-encoding.ts';
import { LocalSearch } from '../local/local-search.ts';
import type { Witnesses } from '../model/witnesses.ts';
import { approximate } from '../numeric/fractions.ts';
import type { Ceiling } from '../optimize/ceiling.ts';
import { SpreadSearch } from '../parallel/spread-search.ts';
import type { Lemma } from '../proof/lemma.ts';
import type { Run } from '../run.ts';
import { Encoding } from '../sat/encoding.ts';
import { implicantOf, type Implicant } from '../sat/implicant.ts';
import { negate, positive, varOf, type Lit } from '../sat/literal.ts';
import type { Engine } from './engine.ts';

/** Efforts are in evaluated nodes, of which a second holds some ten million. */
const FIRST_ROUND_EFFORT = 20_000;
const ROUND_GROWTH = 3;
/** Algebra starts afresh in each round, so it gets more, up to a limit. */
const ALGEBRA_WEIGHT = 3;
const MAX_ALGEBRA_EFFORT = 1e9;
/** Where boxes alone are expected to do, the local search gets little. */
const LOCAL_SHARE = 1 / 16;
/** A box with flows costs far more than one without, and no other method knows flows. */
const FLOW_WEIGHT = 30;
const COMPILE_WORK = 20;

export interface Methods {
  readonly simplex: boolean;
  readonly algebra: boolean;
  readonly boxes: boolean;
  /** Leave out the domain conditions that are a matter of cases, such as a divisor's sign. They multiply the cases. */
  readonly skipsDomainCases?: boolean;
}

/** A conjunction that has outlasted a round. */
interface Case {
  readonly ceiling: Ceiling | undefined;
  conjunction?: Conjunction;
  boxes?: BoxSearch;
  flows?: FlowSearch;
  local?: LocalSearch;
  wantsAlgebra: boolean;
}

/**
 * DPLL(T). The SAT solver proposes cases, each a conjunction of bounds, and the methods refute them or find points
 * in them. A case that outlasts its round's effort is put aside and taken up again in the next round.
 */
export class CaseSearch implements Engine {
  readonly encoding: Encoding;
  private readonly cases = new Map<string, Case>();
  private tubes: Tubes | undefined;
  private written: ReadonlySet<Term> | undefined;

  constructor(
    private readonly run: Run,
    private readonly witnesses: Witnesses,
    private readonly methods: Methods,
  ) {
    const { ring, refutable, tick } = run;
    this.encoding = methods.simplex ? new LinearEncoding(run) : new Encoding(ring.store, refutable, tick);
    if (!methods.simplex) this.encoding.orderBounds();
  }

  async *steps(): AsyncGenerator<void, void> {
    for (let effort = FIRST_ROUND_EFFORT; yield* this.round(effort);) effort *= ROUND_GROWTH;
  }

  /** Gives each case that the SAT solver finds `effort` more. Returns whether some case can still make progress. */
  private async *round(effort: number): AsyncGenerator<void, boolean> {
    const { encoding } = this;
    const thisRound: Lit = positive(encoding.sat.addVariable());
    for (let unfinished = false; ; yield) {
      encoding.keepUp(this.run);
      const status = encoding.search(thisRound, this.run);
      if (status === 'paused') continue;
      if (status !== 'assigned') return unfinished && status !== 'refuted';
      const implicant = this.nextCase();
      const literals = [...implicant.literals, ...implicant.flows, ...implicant.conditions.values()];
      const { ceiling } = this.run;
      // Boxes go on under a lower ceiling, and the other methods start again.
      const lasting =
        implicant.flows.length > 0 ? literals : literals.filter((literal) => literal !== ceiling?.literal);
      const key = lasting.map((literal) => literal.id).join();
      const earlier = this.cases.get(key);
      const found =
        earlier && earlier.ceiling === ceiling
          ? earlier
          : { ceiling, boxes: earlier?.boxes, wantsAlgebra: this.methods.algebra };
      const { checkpoint } = this.run.options;
      const saved = checkpoint?.lemmasFor(encoding.store, literals);
      const lemmas = saved ?? (yield* this.refute(implicant, found, effort));
      // Boxes save their own work as they go.
      if (lemmas && !saved && !found.boxes?.isRefuted) checkpoint?.saveLemmas(literals, lemmas);
      if (lemmas) {
        this.cases.delete(key);
        for (const lemma of lemmas) encoding.learn(lemma);
        continue;
      }
      this.cases.set(key, found);
      unfinished ||=
        found.wantsAlgebra ||
        ceiling !== this.run.ceiling ||
        [found.boxes, found.flows, found.local].some((method) => method?.canContinue);
      const elsewhere = literals.map((literal) => negate(encoding.lit(literal)));
      encoding.sat.addClause([negate(thisRound), ...elsewhere], { rule: 'postpone' });
    }
  }

  private async *refute(
    implicant: Implicant,
    found: Case,
    effort: number,
  ): AsyncGenerator<void, readonly Lemma[] | undefined> {
    const { encoding, run, witnesses } = this;
    const linear = encoding instanceof LinearEncoding ? encoding.theory.simplex.unknownValues() : undefined;
    const hasFlows = implicant.flows.length > 0;
    if (linear && !hasFlows && implicant.literals.every((literal) => this.isLinear(literal))) {
      witnesses.offer(witnesses.pointOf(linear, encoding));
      yield;
    }
    if (this.methods.boxes && hasFlows) {
      found.flows ??= new FlowSearch(
        run,
        witnesses,
        encoding,
        new FlowCase(this.compile(implicant), implicant),
        (this.tubes ??= new Tubes(run)),
      );
      const lemma = yield* found.flows.explore(FLOW_WEIGHT * effort);
      if (lemma) return [lemma];
    } else if (this.methods.boxes) {
      const conjunction = (found.conjunction ??= this.compile(implicant));
      const Boxes = run.options.checkpoint || run.options.cluster ? SpreadSearch : BoxSearch;
      const lemma = yield* (found.boxes ??= new Boxes(run, witnesses, encoding, conjunction)).explore(effort);
      if (lemma) return [lemma];
      const share = linear || !found.boxes.canContinue ? 1 : LOCAL_SHARE;
      if (share * effort >= FIRST_ROUND_EFFORT) {
        const local = (found.local ??= new LocalSearch(run, witnesses, encoding, implicant, conjunction));
        const near = new Map(found.boxes.promising?.values.map(({ node, lo }) => [node, lo]));
        if (near.size > 0) local.hints.push((node) => near.get(node)!);
        if (linear) local.hints.push((node) => approximate(linear.get(conjunction.terms[node]) ?? ZERO));
        yield* local.search(share * effort);
      }
    }
    if (!found.wantsAlgebra) return undefined;
    const { budget } = run.ring;
    const before = budget.spent;
    const result = await new AlgebraicProver(
      run.ring,
      implicant,
      ALGEBRA_WEIGHT * effort,
      run.pause,
      run.options.mayCombine,
    ).prove();
    if (result?.values) witnesses.offer(witnesses.pointOf(result.values, encoding));
    // If it stopped long before any of its limits, more effort will not help.
    found.wantsAlgebra = budget.spent - before > effort / 16 && effort < MAX_ALGEBRA_EFFORT;
    return result?.lemmas;
  }

  private nextCase(): Implicant {
    const { encoding } = this;
    const implicant = implicantOf(encoding);
    if (!this.methods.skipsDomainCases) return implicant;
    const written = (this.written ??= new Set(subterms(this.run.problem.assertions)));
    const isKept = (literal: Term): boolean =>
      written.has(withoutNot(literal)) || encoding.sat.trail.levelOf[varOf(encoding.lit(literal))] === 0;
    return { ...implicant, literals: implicant.literals.filter(isKept) };
  }

  private compile(implicant: Implicant): Conjunction {
    const { ring, options } = this.run;
    const conjunction = compile(ring.store, implicant, !options.mayCombine);
    ring.budget.spend(COMPILE_WORK * conjunction.tape.op.length);
    return conjunction;
  }

  private isLinear(literal: Term): boolean {
    const polynomial = this.run.ring.expand(boundOf(literal)!.term);
    const isSolved = (unknown: Term): boolean =>
      unknown.op === 'variable' || isPiecewiseLinear(unknown) || isDivision(unknown);
    return (
      polynomial !== undefined &&
      [...polynomial.keys()].every((m) => m.degree <= 1 && [...m.powers.keys()].every(isSolved))
    );
  }
}
