import fc from 'fast-check';
import { expect, test } from 'vitest';
import { atanAt, cosAt, expAt, expOf, logAt, pi, sinAt } from '../../../checker/arithmetic/series.ts';
import { add, scale, square } from '../../../checker/arithmetic/span.ts';
import { atanhSum, atanSum, cosSum, expSum, matanSum, sinSum } from '../../../checker/arithmetic/sums.ts';
import { Real, toReal, UNARY } from './reference.ts';
import { SEEDED } from './support.ts';

function expectAround({ lo, hi }, value, p, units = 4n) {
  const scaled = value.mul(`${1n << p}`);
  expect(scaled.gte(`${lo}`) && scaled.lte(`${hi}`), `${scaled} in [${lo}, ${hi}]`).toBe(true);
  expect(hi - lo).toBeLessThanOrEqual(units);
}

test.each([1n, 2n, 48n, 250n])('pi at %s bits', (p) => expectAround(pi(p), Real.acos(-1), p));

test.each([
  ['exp', expAt, -40n],
  ['log', logAt, 0n],
  ['sin', sinAt, -40n],
  ['cos', cosAt, -40n],
  ['atan', atanAt, -40n],
])('%s is enclosed within a few units', (name, at, least) => {
  const samples = fc.constantFrom(1n, 8n, 48n, 150n).chain((p) => {
    const x = fc.tuple(fc.bigInt((least << p) + 1n, 40n << p), fc.constantFrom(0n, 5n, p));
    return x.map(([n, shift]) => [n >> shift || 1n, p]);
  });
  const encloses = ([x, p]) => expectAround(at(x, p), UNARY[name](toReal({ n: x, d: 1n << p })), p);
  fc.assert(fc.property(samples, encloses), { ...SEEDED, numRuns: 40 });
});

// The guard bits of the functions above would hide an error bound that is too small.
test.each([
  ['matan', matanSum, UNARY.matan],
  ['atan', (n, d, w) => atanSum(n < 0n ? -n : n, d, w), (x) => x.abs().atan()],
  ['atanh', atanhSum, (x) => x.atanh()],
  ['exp', expSum, UNARY.exp],
  ['sin', (n, _, w) => sinSum(2n * n, w), (x) => x.mul(2).sin()],
  ['cos', (n, _, w) => cosSum(2n * n, w), (x) => x.mul(2).cos()],
])('the error bound of the sum for %s holds over its whole range', (_, sum, reference) => {
  const w = 200n;
  const d = 1n << w;
  for (const n of [d / 2n, -d / 2n, d / 3n, -d / 3n, d / 1000n, 0n]) {
    expectAround(sum(n, d, w), reference(toReal({ n, d })), w, 12n * w + 24n);
  }
});

// Rounding outward hides a small error unless the value is next to a whole number of units.
test.each([3n, 1000n, 10n ** 15n])('exp is enclosed on both sides of log %s', (value) => {
  const d = 10n ** 60n;
  const below = BigInt(new Real(`${value}`).ln().mul(`${d}`).floor().toFixed());
  expect(expOf(below, d, 8n).lo).toBeLessThan(value << 8n);
  expect(expOf(below + 1n, d, 8n).hi).toBeGreaterThan(value << 8n);
});

test.each([10n ** 22n, -(10n ** 100n), 6381956970095103n << 797n])('sin and cos reduce huge argument %#', (x) => {
  const real = new (Real.clone({ precision: 320 }))(`${x}`);
  expectAround(sinAt(x << 100n, 100n), real.sin(), 100n);
  expectAround(cosAt(x << 100n, 100n), real.cos(), 100n);
});

test('identities hold at 16384 bits', () => {
  const p = 16384n;
  const one = 1n << p;
  const x = (7n * one) / 5n;
  for (const [left, right] of [
    [add(square(sinAt(x, p), p), square(cosAt(x, p), p)), one],
    [logAt(expAt(x, p).lo, p), x],
    [scale(add(atanAt(one / 2n, p), atanAt(one / 3n, p)), 4n, 1n), pi(p).lo],
  ]) {
    expect(right - 32n < left.lo && left.hi < right + 32n).toBe(true);
  }
});

test('log and exp refuse arguments that they cannot enclose', () => {
  expect(() => logAt(0n, 8n)).toThrow(RangeError);
  expect(() => expAt(1n << 40n, 8n)).toThrow(RangeError);
});
