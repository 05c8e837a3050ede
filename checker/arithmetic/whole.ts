/** Enclosures of the functions whose values are integers. */
import { closed, compare, isInfinite, negate, opened, type End } from './end.ts';
import { floorDiv } from './integers.ts';
import {
  abs,
  div,
  hull,
  intersect,
  isEmpty,
  isPoint,
  mul,
  neg,
  ONE,
  power,
  sub,
  WHOLE,
  ZERO,
  type Interval,
} from './interval.ts';

/** The greatest integer that an upper end lets in. */
function lastInteger(end: End): End {
  return isInfinite(end) ? end : closed(floorDiv(end.open ? end.n - 1n : end.n, end.d));
}

/** The least interval that holds the integers of a. It is empty if there are none. */
export function integersIn({ lo, hi }: Interval): Interval {
  return { lo: negate(lastInteger(negate(lo))), hi: lastInteger(hi) };
}

export function floor({ lo, hi }: Interval): Interval {
  return { lo: lastInteger({ ...lo, open: isInfinite(lo) }), hi: lastInteger(hi) };
}

/** SMT-LIB's `div`, which leaves a remainder that is not negative. Requires that b excludes 0. */
export function quotient(a: Interval, b: Interval, p: bigint): Interval {
  const magnitude = floor(div(a, abs(b), p));
  return b.lo.n < 0n ? neg(magnitude) : magnitude;
}

/** Requires that b excludes 0. */
export function remainder(a: Interval, b: Interval, p: bigint): Interval {
  return intersect(sub(a, mul(b, quotient(a, b, p), p), p), { lo: ZERO.lo, hi: opened(abs(b).hi) });
}

/** s^|t| for integers s and t, where 0^0 is 1. */
export function integerPower(s: Interval, t: Interval, p: bigint): Interval {
  const [bases, exponents] = [integersIn(s), integersIn(abs(t))];
  if (isEmpty(bases) || isEmpty(exponents)) return WHOLE;
  if (isPoint(exponents)) return power(bases, exponents.lo.n, p);
  // From 1 on, the size grows with both the base and the exponent. A base of 0 gives 0 or 1.
  const sizes = hull(abs(bases), ONE);
  const isUnit = compare(sizes.hi, ONE.hi) === 0n;
  const most = isUnit ? ONE.hi : isInfinite(exponents.hi) ? WHOLE.hi : power(sizes, exponents.hi.n, p).hi;
  if (bases.lo.n < 0n) return { lo: negate(most), hi: most };
  return { lo: bases.lo.n === 0n ? ZERO.lo : power(bases, exponents.lo.n, p).lo, hi: most };
}
