import { MAX_SYMBOLS } from '../../checker/taylor/basis.ts';
import { bisect } from '../icp/branching.ts';
import { NONE, type Intervals } from '../icp/intervals.ts';
import { branchNeed, endNeed, Op, type Cut, type Need, type Node } from '../icp/tape.ts';
import type { Refutation } from '../icp/tracer.ts';
import { isSplittable, shortBetween } from '../numeric/short.ts';
import { TaylorEvaluator } from './evaluator.ts';
import type { Model } from './model.ts';

/** Beyond these counts of variables the search does not find a dense model worth its cost. */
const QUADRATIC_VARIABLES = 12;
const AFFINE_VARIABLES = MAX_SYMBOLS[1] / 4;
/** The checker's rounding may take this share of the gap by which a box is refuted. */
const ROUNDING_SHARE = 1 / 16;
const LEAST_PRECISION = 48;
/** The weight of a variable's part in the polynomial, beside its part in the error. */
const SLOPE_WEIGHT = 1 / 2;
/** The linear part contracts a box if it removes this share of one side. */
const MIN_CONTRACTION = 1 / 2;

/** It leaves at least this share, since a thinner box gains little and its error is on the other sides. */
const LEAST_KEPT = 1 / 16;
/** The range of a quadratic model's error over its margin in which a cubic model tends to pay. */
const CUBIC_RATIOS = [1.7, 16];

/** How near a model came to refuting one end of a constraint's entry. */
interface Attempt {
  readonly constraint: Node;
  readonly evaluator: TaylorEvaluator;
  readonly model: Model;
  /** 1 if the constraint is a lower bound, so that the model must stay below it; −1 for an upper bound. */
  readonly sign: number;
  /** By how much the polynomial alone stays clear of the bound. */
  readonly margin: number;
  /** Lower is nearer. */
  readonly distance: number;
}

/** Refutes boxes by Taylor models, and where that fails says how to split them. */
export class TaylorStage {
  private readonly evaluators = new Map<string, TaylorEvaluator>();
  /** By constraint: its evaluators, the strongest first. */
  private readonly plans = new Map<Node, readonly TaylorEvaluator[]>();
  private readonly isPinned: (variable: Node) => boolean;
  private nearest: Attempt | undefined;

  constructor(private readonly intervals: Intervals) {
    const pinned = new Set(intervals.graph.tape.variables.filter((v) => !isSplittable(intervals.box.entries[v])));
    this.isPinned = (variable): boolean => pinned.has(variable);
  }

  /** Tries the constraints, all of which fail at some point of the box: a model cannot refute the others. */
  refute(constraints: readonly Node[]): Refutation | undefined {
    const { graph, box } = this.intervals;
    this.nearest = undefined;
    for (const constraint of constraints) {
      const [evaluator, cheaper] = this.planFor(constraint);
      if (!evaluator || graph.variablesOf(constraint).some((v) => box.entries[v].width === Infinity)) continue;
      const empty = evaluator.evaluate(constraint);
      if (empty === NONE) {
        this.assess(evaluator, constraint);
        continue;
      }
      // An affine model has the quadratic part as error, so it needs a gap at least that wide.
      const { model, range } = evaluator.slots[empty];
      const mayBeCheaper = cheaper && range.lo - range.hi > 2 * model.measure().sizes[2];
      const refutation =
        (mayBeCheaper && this.explain(cheaper, cheaper.evaluate(empty))) || this.explain(evaluator, empty);
      if (refutation) return refutation;
    }
    return this.refuteByCubic();
  }

  /** A cubic model costs some three quadratic ones, so it is tried where one split is unlikely to do. */
  private refuteByCubic(): Refutation | undefined {
    if (!this.nearest) return undefined;
    const { constraint, evaluator, model, margin } = this.nearest;
    const ratio = model.error / margin;
    const variables = this.intervals.graph.variablesOf(constraint);
    if (!(ratio > CUBIC_RATIOS[0] && ratio < CUBIC_RATIOS[1]) || variables.length > MAX_SYMBOLS[3]) return undefined;
    const cubic = this.evaluatorFor(evaluator.variables, 3);
    const empty = cubic.evaluate(constraint);
    return this.explain(cubic, empty);
  }

  /** After a failed `refute`: sets the variables of the nearest constraint to where it comes closest to holding. */
  moveToPeak(values: Float64Array): boolean {
    if (!this.nearest || this.nearest.margin > 0) return false;
    const { evaluator, model, sign } = this.nearest;
    evaluator.bounder.upper(model, sign);
    evaluator.variables.forEach((variable, symbol) => {
      const { lo, hi } = this.intervals.box.entries[variable];
      const at = evaluator.bounder.peak[symbol];
      values[variable] = at === -1 ? lo : at === 1 ? hi : lo + ((hi - lo) * (at + 1)) / 2;
    });
    return true;
  }

  /** After a failed `refute`: the cut that helps the nearest constraint most. */
  choose(): Cut | undefined {
    if (!this.nearest) return undefined;
    const { evaluator, model, margin } = this.nearest;
    const weights = weightsOf(model);
    const contraction = this.contraction(this.nearest, weights);
    if (contraction) return contraction;
    const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, Number.MIN_VALUE);
    const share = margin > 0 ? SLOPE_WEIGHT * Math.min(1, total(model.blame) / total(weights)) : 1;
    const scores = weights.map((weight, symbol) => model.blame[symbol] + share * weight);
    const symbol = scores.indexOf(Math.max(...scores));
    const entry = this.intervals.box.entries[evaluator.variables[symbol]];
    return scores[symbol] > 0 && isSplittable(entry) ? bisect(evaluator.variables[symbol], entry) : undefined;
  }

  /** The widest slab that the model refutes as it stands: the one along which it falls fastest. */
  private contraction({ evaluator, model, sign, margin }: Attempt, weights: Float64Array): Cut | undefined {
    const slopes = weights.map((weight, symbol) => 2 * Math.abs(model.coefficients[1 + symbol]) - weight);
    const symbol = slopes.indexOf(Math.max(...slopes));
    const kept = (model.error - margin) / (2 * slopes[symbol]);
    const node = evaluator.variables[symbol];
    const entry = this.intervals.box.entries[node];
    if (!(kept >= 0 && kept < 1 - MIN_CONTRACTION) || !isSplittable(entry)) return undefined;
    const reach = Math.max(kept, LEAST_KEPT) * entry.width;
    const rises = sign * model.coefficients[1 + symbol] > 0;
    const value = rises
      ? shortBetween(entry.hi - 1.1 * reach, entry.hi - reach)
      : shortBetween(entry.lo + reach, entry.lo + 1.1 * reach);
    return { node, upper: rises, value, open: false };
  }

  private assess(evaluator: TaylorEvaluator, constraint: Node): void {
    const { model, isBounded } = evaluator.slots[constraint];
    const { lo, hi } = this.intervals.box.entries[constraint];
    if (!isBounded) return;
    const centre = model.coefficients[0];
    const sign = lo - centre > centre - hi ? 1 : -1;
    const bound = sign > 0 ? lo : -hi;
    const margin = bound - evaluator.bounder.upper(model, sign);
    const spread = model.measure().hi - model.lo;
    // Any model whose polynomial is clear of the bound comes before those whose centre alone is.
    const distance = margin > 0 ? -margin / (margin + model.error) : 1 - (bound - sign * centre) / spread;
    if (distance < (this.nearest?.distance ?? Infinity))
      this.nearest = { constraint, evaluator, model, sign, margin, distance };
  }

  private explain(evaluator: TaylorEvaluator, empty: Node): Refutation | undefined {
    if (empty === NONE) return undefined;
    const { graph } = this.intervals;
    const { range, model } = evaluator.slots[empty];
    const bits = Math.log2(model.noise / (ROUNDING_SHARE * (range.lo - range.hi)));
    // The checker's models have closed ends, so touching is not enough.
    if (!(bits < 1024)) return undefined;
    const needs: Need[] = [];
    for (const node of graph.subgraph(empty)) {
      if (evaluator.slots[node].raised) needs.push(endNeed(node, false));
      if (evaluator.slots[node].lowered) needs.push(endNeed(node, true));
      if (graph.tape.op[node] === Op.Copy) needs.push(branchNeed(node));
    }
    const precision = Math.max(LEAST_PRECISION, 16 * Math.ceil(bits / 16));
    return { node: empty, method: `taylor${evaluator.layout.order}` as Refutation['method'], precision, needs };
  }

  private planFor(constraint: Node): readonly TaylorEvaluator[] {
    let plan = this.plans.get(constraint);
    if (!plan) {
      const { graph } = this.intervals;
      const all = graph.variablesOf(constraint);
      const count = graph.hasRepetition(constraint) ? all.length : Infinity;
      const orders = count <= QUADRATIC_VARIABLES ? [2, 1] : count <= AFFINE_VARIABLES ? [1] : [];
      const variables = all.filter((variable) => !this.isPinned(variable));
      this.plans.set(constraint, (plan = orders.map((order) => this.evaluatorFor(variables, order))));
    }
    return plan;
  }

  private evaluatorFor(variables: readonly Node[], order: number): TaylorEvaluator {
    const key = `${order} ${variables.join()}`;
    if (!this.evaluators.has(key)) this.evaluators.set(key, new TaylorEvaluator(this.intervals, variables, order));
    return this.evaluators.get(key)!;
  }
}

/** By symbol: a bound on the slope of the polynomial along it. */
function weightsOf({ layout, coefficients, degree }: Model): Float64Array {
  const weights = new Float64Array(layout.symbols);
  for (let i = 1; i < layout.upTo[degree]; i++) {
    for (const symbol of layout.basis.monomials[i].symbols) weights[symbol] += Math.abs(coefficients[i]);
  }
  return weights;
}
