import type Fraction from 'fraction.js';
import { boundOf, type Term } from '../../checker/terms/term.ts';
import type { Point } from '../../checker/rules/point.ts';
import type { Conjunction } from '../icp/compile.ts';
import type { Candidate } from '../icp/probe.ts';
import { endNeed, Op } from '../icp/tape.ts';
import { doublesAround, exactValue, simplestBetween } from '../numeric/fractions.ts';

/** The exact values that a candidate suggests. */
export function rationalize(candidate: Candidate, conjunction: Conjunction): Record<keyof Point, Map<Term, Fraction>> {
  const values = new Map<Term, Fraction>();
  const undefinedValues = new Map<Term, Fraction>();
  for (const { node, lo, hi } of candidate.values) {
    let value = simplestBetween(exactValue(lo), exactValue(hi));
    // The search sees a bound rounded outward; a point on that edge means the bound itself.
    for (const upper of [false, true]) {
      const literal = conjunction.literalFor.get(endNeed(node, upper));
      const bound = literal && boundOf(literal)!;
      if (bound?.relation !== (upper ? '<=' : '>=')) continue;
      const [below, above] = doublesAround(bound.value);
      if (upper ? hi >= below : lo <= above) value = bound.value;
    }
    (conjunction.tape.op[node] === Op.Variable ? values : undefinedValues).set(conjunction.terms[node], value);
  }
  return { values, undefinedValues };
}
