/** The points that a printed model stands for. */
import Fraction from 'fraction.js';
import type { Point } from '../../checker/rules/point.ts';
import type { TermStore } from '../../checker/terms/store.ts';
import type { Term } from '../../checker/terms/term.ts';
import type { Claimed } from './read-output.ts';
import type { Value } from './values.ts';

type Values = Claimed['values'];

export function isExact(value: Value): boolean {
  return typeof value === 'boolean' || (!value.rootOf && !!value.lo && !!value.hi && value.lo.equals(value.hi));
}

/** Formulas that hold at just these points. */
export function confinement(store: TermStore, values: Values): Term[] {
  return [...values].flatMap(([variable, value]) => {
    if (typeof value === 'boolean') return value ? variable : store.not(variable);
    const { lo, hi, rootOf } = value;
    const summands = rootOf?.flatMap((coefficient, degree) => {
      if (coefficient.n === 0n) return [];
      const power = store.apply('^', [variable, store.number(BigInt(degree))]);
      const factor = store.number(coefficient);
      return degree === 0 ? factor : store.apply('*', [factor, degree === 1 ? variable : power]);
    });
    const zero = store.number(0n);
    return [
      lo && store.compare(variable, '>=', store.number(lo)),
      hi && store.compare(variable, '<=', store.number(hi)),
      summands?.length ? store.compare(store.apply('+', [zero, ...summands]), '=', zero) : undefined,
    ].filter((formula) => formula !== undefined);
  });
}

/** The middle of each range, and any value for a variable without one. An algebraic number is only approached. */
export function centreOf(variables: readonly Term[], values: Values): Point {
  const middle = (variable: Term): Fraction | boolean => {
    const value = values.get(variable) ?? (variable.sort === 'Bool' ? false : {});
    if (typeof value === 'boolean') return value;
    const { lo, hi } = value;
    return lo && hi ? lo.add(hi).div(2n) : (lo ?? hi ?? new Fraction(0n));
  };
  return { values: new Map(variables.map((variable) => [variable, middle(variable)])), undefinedValues: new Map() };
}

/** Only the values that are given exactly: what is false here is false at all of the points. */
export function exactPart(values: Values): Point {
  const pinned = [...values].filter(([, value]) => isExact(value)).map(([variable]) => variable);
  return centreOf(pinned, values);
}
