/** Looks for a solution of one case: numerically, from seeded starts, and then turns what it finds into an exact one. */
import type Fraction from 'fraction.js';
import type { Term } from '../../checker/terms/term.ts';
import { ZERO } from '../algebra/polynomial.ts';
import type { Conjunction } from '../icp/compile.ts';
import { Graph } from '../icp/graph.ts';
import { Op, type Node } from '../icp/tape.ts';
import { onBound } from '../model/rationalize.ts';
import type { SolutionBox } from '../model/solution-box.ts';
import type { Witnesses } from '../model/witnesses.ts';
import { approximate, simplestNear } from '../numeric/fractions.ts';
import { seededRandom } from '../numeric/random.ts';
import type { Run } from '../run.ts';
import type { Encoding } from '../sat/encoding.ts';
import type { Implicant } from '../sat/implicant.ts';
import { Descent, type Margins } from './descent.ts';
import { Isolator } from './isolate.ts';
import { LinearRepair } from './linear-repair.ts';
import { subtropicalPoint } from './subtropical.ts';

/** Well inside all bounds first, since such a point rounds to short numbers; at last onto the weak ones. */
const MARGINS: readonly Margins[] = [
  { strict: 1e-2, weak: 1e-2 },
  { strict: 1e-3, weak: 0 },
  { strict: 1e-9, weak: 0 },
];
const ROUNDINGS = [1 / 2, 1 / 16, 1e-2, 1e-4, 1e-7, 1e-10, 1e-13];
const ROUNDING_MISS = 1e-12;
/** The reach of random starts on unbounded variables grows through these. */
const REACHES = [1, 4, 1, 32, 4, 1024];
/** After this many starts that gave no numerical solution, or this many that gave no exact one, the case is left. */
const MAX_STARTS = 3000;
const MAX_NEAR_MISSES = 40;

export class LocalSearch {
  /** Points to start from, before any random one. */
  readonly hints: ((variable: Node) => number)[] = [];
  private readonly descent: Descent;
  private readonly random = seededRandom(1);
  private repair: LinearRepair | undefined;
  private starts = 0;
  private nearMisses = 0;
  private wantsSubtropical: boolean;

  constructor(
    private readonly run: Run,
    private readonly witnesses: Witnesses,
    private readonly encoding: Encoding,
    private readonly implicant: Implicant,
    private readonly conjunction: Conjunction,
  ) {
    this.descent = new Descent(new Graph(conjunction.tape, run.tick), run.ring.budget);
    const { allowed } = this.descent.point;
    const isUnbounded = conjunction.tape.variables.some((node) => allowed[node].width === Infinity);
    this.wantsSubtropical = isUnbounded && allowed.every((range) => range.width > 0);
  }

  get canContinue(): boolean {
    return this.starts < MAX_STARTS && this.nearMisses < MAX_NEAR_MISSES;
  }

  *search(effort: number): Generator<void, void> {
    const { run, witnesses, implicant } = this;
    const { budget } = run.ring;
    for (let spent = 0; spent < effort && this.canContinue; yield) {
      const before = budget.spent;
      budget.within(4 * effort, () => this.attempt());
      spent += budget.spent - before;
    }
    if (!this.wantsSubtropical) return;
    const outcome = budget.within(effort, () => ({ point: subtropicalPoint(run, implicant.literals) }));
    this.wantsSubtropical = !outcome;
    if (outcome?.point) witnesses.offer(witnesses.pointOf(outcome.point, this.encoding));
  }

  private attempt(): void {
    const { descent, random, run } = this;
    const start = this.starts++;
    run.ring.budget.spend(200);
    // Values for undefined terms come second: a solution that needs none is better.
    const mayChoose = run.options.undefinedReading === 'arbitrary' && start % 2 === 1 && this.witnesses.wantsChoices;
    const reach = REACHES[(start >> 1) % REACHES.length];
    descent.start(
      this.hints.pop() ?? ((node): number => this.sample(node, reach)),
      mayChoose ? (): number => reach * (2 * random() - 1) : undefined,
    );
    const isSolved = MARGINS.some((margins, i) => (i < 2 || descent.evaluate() < 1) && descent.descend(margins));
    if (isSolved) return this.makeExact();
    // A stalled point may still be within δ, or near enough for the linear part to be put right.
    if (this.witnesses.couldUse(descent.evaluate())) this.offerRounded(ROUNDINGS.at(-1)!);
    if (start % 4 === 0) this.repairLinearly(ROUNDINGS[(start >> 2) % 3]);
  }

  /** Ends are likely to be extreme, so they are drawn often. */
  private sample(variable: Node, reach: number): number {
    const { lo, hi } = this.descent.point.allowed[variable];
    const [from, to] =
      hi - lo < Infinity ? [lo, hi] : [Math.max(lo, Math.min(hi, 0) - reach), Math.min(hi, Math.max(lo, 0) + reach)];
    return from + (to - from) * Math.min(Math.max(1.5 * this.random() - 0.25, 0), 1);
  }

  /** Rational points are tried before boxes, and short ones first. */
  private makeExact(): void {
    const { descent, witnesses } = this;
    const unknowns = [...descent.graph.tape.variables, ...descent.chosen];
    const found = unknowns.map((node) => descent.point.values[node]);
    const isolator = new Isolator(this.run.ring, this.conjunction, descent);
    const rounding = (tolerance: number) => (): void => {
      const rounded = found.map((x) => approximate(simplestNear(x, tolerance)));
      if (descent.moveTo(unknowns, rounded) < ROUNDING_MISS) this.offerRounded(ROUNDINGS.at(-1)! / 256);
    };
    const isolating = (tolerance: number, snap: boolean) => (): void => {
      for (const { pinned, box } of isolator.boxes(tolerance, snap)) this.offer(pinned, box);
    };
    const tries = [
      ...ROUNDINGS.map(rounding),
      ...[1e-2, 1e-6].map((tolerance) => (): void => this.repairLinearly(tolerance)),
      isolating(1e-3, true),
      isolating(1e-10, true),
      isolating(1e-10, false),
    ];
    this.nearMisses++;
    for (const attempt of tries) {
      if (!witnesses.couldUse(0) || (descent.chosen.size > 0 && !witnesses.wantsChoices)) return;
      descent.moveTo(unknowns, found);
      attempt();
    }
    witnesses.noteNearMiss();
  }

  private offerRounded(tolerance: number): void {
    const { graph, point, chosen } = this.descent;
    const values = [...graph.tape.variables, ...chosen].map((node) => {
      const x = point.values[node];
      return [node, onBound(this.conjunction, node, x, x) ?? simplestNear(x, tolerance)] as const;
    });
    this.offer(new Map(values));
  }

  private repairLinearly(tolerance: number): void {
    const { witnesses, conjunction } = this;
    if (this.descent.chosen.size > 0) return;
    const nodes = new Map(conjunction.terms.flatMap((term, node) => [[term, node] as const]));
    const near = (unknown: Term): Fraction => {
      const node = nodes.get(unknown);
      const x = node === undefined ? NaN : this.descent.point.values[node];
      if (node === undefined || !Number.isFinite(x)) return ZERO;
      const { allowed } = this.descent.point;
      const short = simplestNear(x, tolerance);
      return allowed[node].contains(approximate(short))
        ? short
        : (onBound(conjunction, node, x, x) ?? simplestNear(x, ROUNDING_MISS));
    };
    const values = (this.repair ??= new LinearRepair(this.run.ring, this.implicant)).solve(near, this.random);
    if (values) witnesses.offer(witnesses.pointOf(values, this.encoding));
  }

  private offer(values: ReadonlyMap<Node, Fraction>, box?: SolutionBox): void {
    const { terms, tape } = this.conjunction;
    const ofKind = (isVariable: boolean): Map<Term, Fraction> =>
      new Map(
        [...values]
          .filter(([node]) => (tape.op[node] === Op.Variable) === isVariable)
          .map(([node, x]) => [terms[node], x]),
      );
    const point = { ...this.witnesses.pointOf(ofKind(true), this.encoding), undefinedValues: ofKind(false) };
    if (box) this.witnesses.offerBox(point, box);
    else this.witnesses.offer(point);
  }
}
