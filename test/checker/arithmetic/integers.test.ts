import fc from 'fast-check';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { bitLength, ceilDiv, floorDiv, gcd, integerRoot, isqrt } from '../../../checker/arithmetic/integers.ts';
import { SEEDED } from './support.ts';

const integer = fc.oneof(fc.bigInt(-30n, 30n), fc.bigInt());
const positive = fc.oneof(fc.bigInt(1n, 30n), fc.bigInt({ min: 1n }));

test('floorDiv, ceilDiv and gcd agree with fraction.js', () => {
  const agree = (n, d) => {
    const quotient = new Fraction(n, d);
    expect(quotient.floor().equals(floorDiv(n, d))).toBe(true);
    expect(quotient.ceil().equals(ceilDiv(n, d))).toBe(true);
    expect(d / gcd(n, d)).toBe(quotient.d);
  };
  fc.assert(fc.property(integer, positive, agree), SEEDED);
});

test('bitLength counts the bits of the absolute value', () => {
  expect([0n, 1n, -1n, 255n, 256n, -256n].map(bitLength)).toEqual([0n, 1n, 1n, 8n, 9n, 9n]);
});

test('a root steps up exactly at a perfect power', () => {
  const steps = (root, k) => {
    expect(integerRoot(root ** k, k)).toBe(root);
    expect(integerRoot(root ** k - 1n, k)).toBe(root - 1n);
    expect(isqrt(root * root + 2n * root)).toBe(root);
  };
  fc.assert(fc.property(positive, fc.bigInt(1n, 8n), steps), SEEDED);
});
