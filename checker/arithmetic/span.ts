/** Closed fixed-point intervals for inner loops. Every operation rounds outward. */
import { ceilDiv, floorDiv, isqrt } from './integers.ts';

/** The interval [lo, hi] / 2^p, with lo ≤ hi. The caller keeps the precision p; 2^-p is called a unit. */
export interface Span {
  readonly lo: bigint;
  readonly hi: bigint;
}

/** Exactly n units. */
export function point(n: bigint): Span {
  return { lo: n, hi: n };
}

export function add(a: Span, b: Span): Span {
  return { lo: a.lo + b.lo, hi: a.hi + b.hi };
}

export function sub(a: Span, b: Span): Span {
  return { lo: a.lo - b.hi, hi: a.hi - b.lo };
}

export function neg(a: Span): Span {
  return { lo: -a.hi, hi: -a.lo };
}

export function mul(a: Span, b: Span, p: bigint): Span {
  if (a.lo >= 0n) return outward((b.lo < 0n ? a.hi : a.lo) * b.lo, (b.hi < 0n ? a.lo : a.hi) * b.hi, p);
  if (a.hi <= 0n) return outward((b.hi < 0n ? a.hi : a.lo) * b.hi, (b.lo < 0n ? a.lo : a.hi) * b.lo, p);
  return dropBits(hull(times(b, a.lo), times(b, a.hi)), p);
}

export function square(a: Span, p: bigint): Span {
  const least = a.lo > 0n ? a.lo : a.hi < 0n ? -a.hi : 0n;
  const most = magnitude(a);
  return dropBits({ lo: least * least, hi: most * most }, p);
}

/** Requires that b excludes 0. */
export function div(a: Span, b: Span, p: bigint): Span {
  if (b.hi < 0n) return div(neg(a), neg(b), p);
  if (b.lo <= 0n) throw new RangeError('division by a span that holds 0');
  return { lo: floorDiv(a.lo << p, a.lo < 0n ? b.lo : b.hi), hi: ceilDiv(a.hi << p, a.hi < 0n ? b.hi : b.lo) };
}

/** a times n/d, for d > 0. */
export function scale(a: Span, n: bigint, d: bigint): Span {
  const { lo, hi } = times(a, n);
  return d === 1n ? { lo, hi } : { lo: floorDiv(lo, d), hi: ceilDiv(hi, d) };
}

/** Requires a ≥ 0. */
export function sqrt(a: Span, p: bigint): Span {
  if (a.lo < 0n) throw new RangeError('square root of a span that holds negative numbers');
  const lo = isqrt(a.lo << p);
  const below = a.hi === a.lo ? lo : isqrt(a.hi << p);
  return { lo, hi: below * below === a.hi << p ? below : below + 1n };
}

/** The greatest absolute value, in units. */
export function magnitude(a: Span): bigint {
  return a.hi > -a.lo ? a.hi : -a.lo;
}

export function hull(a: Span, b: Span): Span {
  return { lo: a.lo < b.lo ? a.lo : b.lo, hi: a.hi > b.hi ? a.hi : b.hi };
}

/** Spans that hold one term can be disjoint only if the box has no point, and then any span will do. */
export function meet(a: Span, b: Span): Span {
  const [lo, hi] = [a.lo > b.lo ? a.lo : b.lo, a.hi < b.hi ? a.hi : b.hi];
  return lo <= hi ? { lo, hi } : b;
}

/** The same interval at a precision lower by `bits`. */
export function dropBits(a: Span, bits: bigint): Span {
  return outward(a.lo, a.hi, bits);
}

function outward(lo: bigint, hi: bigint, bits: bigint): Span {
  return { lo: lo >> bits, hi: -(-hi >> bits) };
}

function times(a: Span, n: bigint): Span {
  return n < 0n ? { lo: a.hi * n, hi: a.lo * n } : { lo: a.lo * n, hi: a.hi * n };
}
