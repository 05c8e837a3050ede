import fc from 'fast-check';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import * as span from '../../../checker/arithmetic/span.ts';
import { SEEDED } from './support.ts';

const P = 3n;
const anySpan = fc.tuple(fc.bigInt(-20n, 20n), fc.bigInt(0n, 12n)).map(([lo, width]) => ({ lo, hi: lo + width }));
const members = ({ lo, hi }) => Array.from({ length: Number(hi - lo) + 1 }, (_, i) => lo + BigInt(i));

/** The least span around exact values that are counted in units. */
function around(values) {
  const sorted = values.toSorted((a, b) => a.compare(b));
  const whole = ({ s, n }) => s * n;
  return { lo: whole(sorted[0].floor()), hi: whole(sorted.at(-1).ceil()) };
}

test.each([
  ['add', (a, b) => span.add(a, b), (x, y) => new Fraction(x + y)],
  ['sub', (a, b) => span.sub(a, b), (x, y) => new Fraction(x - y)],
  ['neg', (a) => span.neg(a), (x) => new Fraction(-x)],
  ['mul', (a, b) => span.mul(a, b, P), (x, y) => new Fraction(x * y, 8n)],
  ['square', (a) => span.square(a, P), (x) => new Fraction(x * x, 8n)],
  ['div', (a, b) => span.div(a, b, P), (x, y) => new Fraction(8n * x, y)],
  ['scale', (a, b) => span.scale(a, b.lo, 7n), (x, _, b) => new Fraction(x * b.lo, 7n)],
])('%s gives the least span around its values', (name, operation, exact) => {
  const second = anySpan.filter((b) => name !== 'div' || b.lo > 0n || b.hi < 0n);
  const least = (a, b) => {
    expect(operation(a, b)).toEqual(around(members(a).flatMap((x) => members(b).map((y) => exact(x, y, b)))));
  };
  fc.assert(fc.property(anySpan, second, least), SEEDED);
});

test('meet gives the common part, or the second span if there is none', () => {
  const common = (a, b) => {
    const both = members(a).filter((x) => members(b).includes(x));
    expect(members(span.meet(a, b))).toEqual(both.length > 0 ? both : members(b));
  };
  fc.assert(fc.property(anySpan, anySpan, common), SEEDED);
});

test('sqrt rounds outward, unless it is exact', () => {
  expect(span.sqrt({ lo: 0n, hi: 32n }, P)).toEqual({ lo: 0n, hi: 16n });
  expect(span.sqrt({ lo: 31n, hi: 33n }, P)).toEqual({ lo: 15n, hi: 17n });
  expect(span.sqrt(span.point(16n), P)).toEqual({ lo: 11n, hi: 12n });
});

test('div and sqrt refuse arguments outside their domain', () => {
  expect(() => span.div(span.point(1n), { lo: -1n, hi: 1n }, P)).toThrow(RangeError);
  expect(() => span.sqrt({ lo: -1n, hi: 1n }, P)).toThrow(RangeError);
});
