import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CAP } from '../../../checker/arithmetic/end.ts';
import * as I from '../../../checker/arithmetic/interval.ts';
import { holds, interval, intervalWithPoint, rational, SEEDED } from './support.ts';

test.each([
  ['add', '[1, 2)', '[1/3, 1]', '[4/3, 3)'],
  ['add', '(-inf, 0]', '(0, inf)', '(-inf, inf)'],
  ['add', '0.1', '0.2', '[3/10, 3/10]'],
  ['sub', '(0, 1]', '[0, 1)', '(-1, 1]'],
  ['mul', '(0, inf)', '(0, inf)', '(0, inf)'],
  ['mul', '[0, 1]', '(0, inf)', '[0, inf)'],
  ['mul', '0', '(-inf, inf)', '[0, 0]'],
  ['mul', '(-inf, inf)', '0', '[0, 0]'],
  ['mul', '(0, 1]', '(-inf, 0)', '(-inf, 0)'],
  ['mul', '(0, 1]', '(-inf, inf)', '(-inf, inf)'],
  ['mul', '(-2, 2]', '[-3, 3)', '[-6, 6)'],
  ['mul', '(-2, 2]', '(0, 1]', '(-2, 2]'],
  ['min', '[0, 1]', '(0, 1)', '[0, 1)'],
  ['max', '[0, 1]', '(0, 1)', '(0, 1]'],
  ['intersect', '[0, 1)', '(0, 1]', '(0, 1)'],
  ['hull', '[0, 1)', '(0, 1]', '[0, 1]'],
])('%s of %s and %s is %s', (op, a, b, result) => {
  expect(I.printInterval(I[op](interval(a), interval(b), 64n))).toBe(result);
});

test.each([
  ['(0, 1]', -1n, '[1, inf)'],
  ['[1, inf)', -1n, '(0, 1]'],
  ['(-inf, 0)', -1n, '(-inf, 0)'],
  ['[-2, -1)', -2n, '[1/4, 1)'],
  ['(-3, 2]', 2n, '[0, 9)'],
  ['(-3, 2]', 3n, '(-27, 8]'],
  ['(-inf, 0)', 2n, '(0, inf)'],
  ['0', 0n, '[1, 1]'],
  ['[-1, 1]', 10n ** 30n + 1n, '[-1, 1]'],
  ['(0, 1)', 10n ** 30n, '(0, 1)'],
  ['[0, 2]', 10n ** 30n, '[0, inf)'],
  ['[1, 2]', 10n ** 12n, '[1, inf)'],
])('%s to the power %s is %s', (a, n, result) => {
  expect(I.printInterval(I.power(interval(a), n, 64n))).toBe(result);
});

test.each([
  ['1/8', 3n, '[1/8, 1/8]'],
  ['1/7', 3n, '[1/7, 1/7]'],
  ['1/9', 3n, '(0, 1/8)'],
  ['-1/9', 3n, '(-1/8, 0)'],
  ['[-10/9, 10/9]', 3n, '(-9/8, 9/8)'],
])('%s rounds at %s bits to %s', (a, p, result) => {
  expect(I.printInterval(I.add(interval(a), I.ZERO, p))).toBe(result);
});

test('a high precision reduces an end before it rounds', () => {
  const third = I.only({ n: 7n ** 99n, d: 3n * 7n ** 99n });
  expect(I.isPoint(I.add(third, I.ZERO, 128n))).toBe(false);
  expect(I.printInterval(I.add(third, I.ZERO, 129n))).toBe('[1/3, 1/3]');
});

test('an absurd size widens to the cap and to infinity', () => {
  const huge = I.power(interval('-3'), 10n ** 9n + 1n, 64n);
  expect(huge.lo).toEqual(I.WHOLE.lo);
  expect(huge.hi.n === -CAP && huge.hi.d === 1n).toBe(true);
});

test('the cap applies to the value of an end, not to its numerator', () => {
  for (const end of [
    { n: 3n * CAP, d: 2n * CAP },
    { n: 2n * CAP, d: 2n },
  ]) {
    expect(I.isSubset(I.only(end), I.add(I.only(end), I.ZERO, 64n))).toBe(true);
  }
});

test('an infinite end has one form', () => {
  const third = interval('1/3');
  expect([I.add(I.WHOLE, third, 64n), I.add(third, I.WHOLE, 64n)]).toEqual([I.WHOLE, I.WHOLE]);
  expect(I.reciprocal(I.above({ n: 0n, d: 3n })).hi).toEqual(I.WHOLE.hi);
});

test('an absurd power moves even a base next to 1', () => {
  const d = 1n << 100n;
  const raised = (n) => I.power(I.only({ n, d }), d, 200n);
  expect(holds(raised(d - 1n), rational('0.3678794411714423'))).toBe(true);
  expect(holds(raised(d + 1n), rational('2.718281828459045'))).toBe(true);
});

test('emptiness, points and inclusion heed open ends', () => {
  expect(['[1, 1]', '[1, 1)', '(1, 1]', '[2, 1]'].map(interval).map(I.isEmpty)).toEqual([false, true, true, true]);
  expect(['[1, 1]', '[1, 1)', '[1, 2]'].map(interval).map(I.isPoint)).toEqual([true, false, false]);
  const inside = (a) => I.isSubset(interval(a), interval('(0, 1]'));
  expect(['(0, 1]', '[0, 1]', '(0, inf)', '[3, 2]'].map(inside)).toEqual([true, false, false, true]);
});

test('halfLine states a relation', () => {
  const printed = ['<', '<=', '>=', '>'].map((relation) => I.printInterval(I.halfLine(relation, rational('-3/2'))));
  expect(printed).toEqual(['(-inf, -3/2)', '(-inf, -3/2]', '[-3/2, inf)', '(-3/2, inf)']);
});

test('between holds both ends', () => {
  expect(I.printInterval(I.between(rational('-3/2'), rational('2')))).toBe('[-3/2, 2]');
});

test('spans convert outward', () => {
  expect(I.printInterval(I.fromSpan(I.toSpan(interval('(-1/3, 1/3)'), 2n), 2n))).toBe('[-1/2, 1/2]');
  expect(I.toSpan(interval('[0, inf)'), 2n)).toBeUndefined();
});

test('long ends print as marked approximations', () => {
  expect(I.printInterval(interval('[-1.5e-40, 1e30]'))).toBe('[~-1.500000000e-40, ~1.000000000e30]');
});

test('arithmetic holds every exact result, at any precision', () => {
  const precision = fc.constantFrom(1n, 4n, 64n, 200n);
  const contains = ({ a, x }, { a: b, x: y }, n, p) => {
    expect(holds(I.add(a, b, p), x.add(y))).toBe(true);
    expect(holds(I.mul(a, b, p), x.mul(y))).toBe(true);
    expect(holds(I.abs(a), x.abs())).toBe(true);
    expect(holds(I.min(a, b), x.lt(y) ? x : y)).toBe(true);
    expect(holds(I.max(a, b), x.lt(y) ? y : x)).toBe(true);
    if (!I.holdsZero(b)) expect(holds(I.div(a, b, p), x.div(y))).toBe(true);
    if (n >= 0n || !I.holdsZero(a)) expect(holds(I.power(a, n, p), x.pow(n))).toBe(true);
  };
  const property = fc.property(intervalWithPoint, intervalWithPoint, fc.bigInt(-4n, 7n), precision, contains);
  fc.assert(property, { ...SEEDED, numRuns: 2000 });
});
