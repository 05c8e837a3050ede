import { expect, test } from 'vitest';
import { SERIES } from '../../../checker/taylor/series.ts';

const P = 64n;
const ONE = 1n << P;

test.each([
  [1n, ONE / 2n],
  [-3n, ONE / 2n],
  [ONE / 1000n, ONE / 2n],
  [ONE + 1n, ONE + 1n],
  [ONE / 3n, 5n],
  [ONE << 40n, ONE << 40n],
])("matan's recurrence, which divides by the centre %s, stays within a few units", (c, r) => {
  const finer = SERIES.matan.coefficients(c << P, r << P, 4, 2n * P);
  SERIES.matan.coefficients(c, r, 4, P).forEach(({ lo, hi }, j) => {
    expect(hi - lo).toBeLessThan(16n);
    expect(lo << P).toBeLessThanOrEqual(finer[j].hi);
    expect(hi << P).toBeGreaterThanOrEqual(finer[j].lo);
  });
});
