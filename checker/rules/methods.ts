import type { Method } from '../certificate/format.ts';
import { TaylorEnclosing } from '../taylor/enclosing.ts';
import { realArguments, subterms, type Term } from '../terms/term.ts';
import { intervalEnclosing } from './interval-method.ts';
import { Sweep, type Refuter } from './sweep.ts';

/** A part of the checker that can be audited by itself. A verdict lists those that it relied on. */
export type Family = 'core' | 'taylor' | 'sum' | 'existence' | 'integer' | 'flow';

interface MethodRule {
  readonly family: Family;
  /** About how many times more memory a subterm takes than in the `interval` method. */
  readonly weight: number;
  prepare(term: Term, precision: bigint, tick: () => void): Refuter;
}

function taylor(order: number): MethodRule {
  return {
    family: 'taylor',
    weight: 3 ** order,
    prepare: (term, precision, tick) =>
      new Sweep(term, new TaylorEnclosing(subterms([term], realArguments), order, precision), tick),
  };
}

/** The ways in which a `thlem` can show that a box is empty. */
export const METHODS: Readonly<Record<Method, MethodRule>> = {
  interval: {
    family: 'core',
    weight: 1,
    prepare: (term, precision, tick) => new Sweep(term, intervalEnclosing(precision), tick),
  },
  taylor1: taylor(1),
  taylor2: taylor(2),
  taylor3: taylor(3),
};
