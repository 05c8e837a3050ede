import type { Method } from '../certificate/format.ts';
import type { Term } from '../terms/term.ts';
import { intervalEnclosing } from './interval-method.ts';
import { Sweep, type Refuter } from './sweep.ts';

/** A part of the checker that can be audited by itself. A verdict lists those that it relied on. */
export type Family = 'core';

interface MethodRule {
  readonly family: Family;
  prepare(term: Term, precision: bigint, tick: () => void): Refuter;
}

/** The ways in which a `thlem` can show that a box is empty. */
export const METHODS: Readonly<Record<Method, MethodRule>> = {
  interval: {
    family: 'core',
    prepare: (term, precision, tick) => new Sweep(term, intervalEnclosing(precision), tick),
  },
};
