/** From enclosures of a strictly monotone function at points to its enclosure on an interval. */
import { closed, compare, isInfinite, opened, type End } from './end.ts';
import { above, below, intersect, isPoint, only, WHOLE, type Interval } from './interval.ts';

/** Encloses a function's value at a finite end, whether open or not. At a pole it gives everything. */
export type AtPoint = (x: End) => Interval;

/** For an f that is strictly increasing on a, with all its values in `range`. */
export function increasing(a: Interval, f: AtPoint, range = WHOLE): Interval {
  if (isPoint(a)) return intersect(f(a.lo), range);
  const lo = isInfinite(a.lo) ? range.lo : f(a.lo).lo;
  const hi = isInfinite(a.hi) ? range.hi : f(a.hi).hi;
  return intersect({ lo: a.lo.open ? opened(lo) : lo, hi: a.hi.open ? opened(hi) : hi }, range);
}

/** Sharpens a strictly increasing f by the fact that f(x0) = y0. */
export function through(x0: bigint, y0: bigint, f: AtPoint): AtPoint {
  return (x) => {
    const order = compare(x, closed(x0));
    if (order === 0n) return only(closed(y0));
    return intersect(f(x), order > 0n ? above(closed(y0)) : below(closed(y0)));
  };
}
