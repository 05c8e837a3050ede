/** Short numbers keep certificates small and the checker's integers narrow. */

/** The multiple of the largest power of two that lies in [lo, hi]. Precondition: both are finite and lo ≤ hi. */
export function shortBetween(lo: number, hi: number): number {
  if (lo <= 0 && hi >= 0) return 0;
  if (hi < 0) return -shortBetween(-hi, -lo);
  let best = lo;
  for (let unit = 2 ** Math.floor(Math.log2(hi - lo)); unit > 0; unit *= 2) {
    const multiple = Math.ceil(lo / unit) * unit;
    if (!(multiple <= hi && multiple >= lo)) break;
    best = multiple;
  }
  return best;
}

export function isShort(x: number): boolean {
  return Number.isInteger(x * 2 ** 12) && Math.fround(x) === x;
}

/** A short number well inside an interval, which may be unbounded. Huge intervals are halved by order of magnitude. */
export function centreOf(lo: number, hi: number): number {
  if (lo < 0 && hi > 0 && hi - lo > 2 ** 12) return 0;
  if (hi <= 0 && lo < 0) return -centreOf(-hi, -lo) + 0;
  if (lo >= 0 && hi > 2 ** 12 * Math.max(lo, 1)) {
    const next = lo < 1 / 2 ? 1 : Math.min(lo < 16 ? 4 * lo : lo * lo, Math.sqrt(lo) * Math.sqrt(hi), Number.MAX_VALUE);
    return Math.max(lo, shortBetween(next * 0.75, next));
  }
  const middle = lo / 2 + hi / 2;
  const slack = hi / 32 - lo / 32;
  return shortBetween(middle - slack, middle + slack);
}
