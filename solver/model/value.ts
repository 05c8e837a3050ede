import type Fraction from 'fraction.js';
import { isPoint, toFraction } from '../../checker/arithmetic/interval.ts';
import { PointEvaluation } from '../../checker/rules/point.ts';
import type { Term } from '../../checker/terms/term.ts';
import type { Model } from '../outcome.ts';
import { precisionsFor } from './precisions.ts';

export interface Enclosure {
  readonly lo: Fraction;
  readonly hi: Fraction;
}

/** A term's value in a model: exact where it can be had, and nothing where the model does not settle it. */
export function valueInModel(term: Term, model: Model): Enclosure | boolean | undefined {
  let first: Enclosure | undefined;
  for (const precision of precisionsFor([term, ...model.undefinedValues.keys()])) {
    if (precision < model.precision && model.undefinedValues.size > 0) continue;
    const evaluation = new PointEvaluation([term], model, BigInt(precision));
    if (term.sort === 'Bool') {
      const truth = evaluation.truth(term);
      if (truth !== undefined) return truth;
      continue;
    }
    const interval = evaluation.enclosure(term);
    if (!interval || interval.lo.d === 0n || interval.hi.d === 0n) continue;
    const enclosure = { lo: toFraction(interval.lo), hi: toFraction(interval.hi) };
    if (isPoint(interval)) return enclosure;
    first ??= enclosure;
  }
  return first;
}
