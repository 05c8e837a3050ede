/** Enclosures of atan, and of the functions that are built on it. */
import { closed, negate, type End } from './end.ts';
import { log } from './exponential.ts';
import { absolute } from './integers.ts';
import {
  add,
  div,
  fromSpan,
  hull,
  intersect,
  isSubset,
  mul,
  neg,
  NON_NEGATIVE,
  ONE,
  only,
  POSITIVE,
  sub,
  WHOLE,
  type Interval,
} from './interval.ts';
import { increasing, through } from './monotone.ts';
import { sqrt } from './powers.ts';
import { atanOf, halfPi, matanOf, pi } from './series.ts';

function symmetric(a: Interval): Interval {
  return hull(a, neg(a));
}

export function atan(a: Interval, p: bigint): Interval {
  const at = ({ n, d }: End): Interval => fromSpan(atanOf(n, d, p), p);
  return increasing(a, through(0n, 0n, at), symmetric(fromSpan(halfPi(p), p)));
}

/** asin x = 2 atan(x / (1 + √(1 − x²))), which loses no accuracy near ±1. Requires |a| ≤ 1. */
export function asin(a: Interval, p: bigint): Interval {
  const at = (x: End): Interval => {
    const cosine = sqrt(only(closed(x.d * x.d - x.n * x.n, x.d * x.d)), p);
    const half = atan(div(only(x), add(ONE, cosine, p), p), p);
    return add(half, half, p);
  };
  return increasing(a, at);
}

/** acos x = π/2 + asin(−x). Requires |a| ≤ 1. */
export function acos(a: Interval, p: bigint): Interval {
  const at = (x: End): Interval => add(fromSpan(halfPi(p), p), asin(only(x), p), p);
  return increasing(neg(a), through(-1n, 0n, at));
}

/** The angle of (x, y), in (−π, π]. Requires that x or y excludes 0. */
export function atan2(y: Interval, x: Interval, p: bigint): Interval {
  if (isSubset(x, POSITIVE)) return atan(div(y, x, p), p);
  if (isSubset(y, POSITIVE)) return intersect(sub(fromSpan(halfPi(p), p), atan(div(x, y, p), p), p), POSITIVE);
  if (isSubset(neg(y), POSITIVE)) return neg(atan2(neg(y), x, p));
  // Now y holds 0 and x is negative: the angle is π on the cut, and near −π just below it.
  const halfTurn = fromSpan(pi(p), p);
  return isSubset(y, NON_NEGATIVE) ? add(halfTurn, atan(div(y, x, p), p), p) : symmetric(halfTurn);
}

/** matan x = ∫₀¹ dt / (1 + xt²), so matan(−x) is positive and increases with x. Requires a > −1. */
export function matan(a: Interval, p: bigint): Interval {
  const at = (x: End): Interval => matanAt(negate(x), p);
  return increasing(neg(a), through(0n, 1n, at), POSITIVE);
}

function matanAt({ n, d }: End, p: bigint): Interval {
  if (n === -d) return WHOLE;
  if (4n * absolute(n) <= d) return fromSpan(matanOf(n, d, p), p);
  const s = sqrt(only(closed(absolute(n), d)), p);
  if (n > 0n) return div(atan(s, p), s, p);
  // atanh s = log(1 + s) − log(1 − s²)/2, and 1 − s² = 1 + x is exact even next to the pole.
  const halfLog = mul(log(only(closed(d + n, d)), p), only(closed(1n, 2n)), p);
  return div(sub(log(add(ONE, s, p), p), halfLog, p), s, p);
}
