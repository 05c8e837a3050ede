/** The IEEE 1788 test vectors, whose results are the least intervals of doubles around the true ranges. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { exactly, isSubset, ONE, printInterval, WHOLE } from '../../../checker/arithmetic/interval.ts';
import { evaluate, interval, status } from './support.ts';

const CORPUS = process.env.BOXPROOF_CORPUS;
/** Finer than the least double. */
const P = 1200n;
const SAME_NAME = 'neg abs min max sqrt exp log sin cos tan sec csc cot asin acos atan atan2 sinh cosh tanh'.split(' ');
const RENAMED = { add: '+', sub: '-', mul: '*', div: '/', recip: '/', pow: '^', pown: '^literal', sqr: '^literal' };

function double(text) {
  const hex = /^([+-]?)0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)$/i.exec(text);
  if (!hex) return Number(text.replace(/infinity/i, 'Infinity'));
  const exponent = Number(hex[4]) - 4 * hex[3].length;
  const half = Math.trunc(exponent / 2); // keeps both factors in range
  return Number(`${hex[1]}1`) * Number(BigInt(`0x${hex[2]}${hex[3]}`)) * 2 ** half * 2 ** (exponent - half);
}

function end(x) {
  if (!Number.isFinite(x)) return x < 0 ? WHOLE.lo : WHOLE.hi;
  let d = 1n;
  for (; !Number.isInteger(x); x *= 2) d *= 2n;
  return exactly(new Fraction(BigInt(x), d)).lo;
}

function step(x, direction) {
  if (x === 0) return direction * Number.MIN_VALUE;
  if (x === direction * Infinity) return x;
  const bits = new BigInt64Array(Float64Array.of(x).buffer);
  bits[0] += BigInt(direction * Math.sign(x));
  return new Float64Array(bits.buffer)[0];
}

function doubles(text) {
  if (text === '[entire]') return [-Infinity, Infinity];
  const [lo, hi = lo] = text
    .replace(/[[\]\s]/g, '')
    .split(',')
    .map(double);
  return [lo, hi];
}

function vectors(name) {
  const folder = join(CORPUS, 'itf1788');
  const text = readdirSync(folder)
    .map((file) => readFileSync(join(folder, file), 'utf8'))
    .join('\n');
  const lines = text.replace(/\/\*[^]*?\*\//g, '').matchAll(new RegExp(`^\\s*${name} (.*)= *(\\[.*\\]) *;`, 'gm'));
  return [...lines]
    .filter(([line, operands]) => !/nai|\]_/.test(line) && !operands.includes('empty'))
    .map(([line, operands, result]) => {
      const args = operands
        .match(/\[.*?\]|\S+/g)
        .map(doubles)
        .map(([lo, hi]) => ({ lo: end(lo), hi: end(hi) }));
      if (name === 'recip') args.unshift(ONE);
      if (name === 'sqr') args.push(interval('2'));
      return { line: line.trim(), args, result: result.includes('empty') ? undefined : doubles(result) };
    });
}

/** Each true bound lies between the stated double and its inner neighbour. */
function reaches(found, [lo, hi]) {
  const reachesLo = !isSubset(found, { lo: { ...end(step(lo, 1)), open: true }, hi: WHOLE.hi });
  return reachesLo && !isSubset(found, { lo: WHOLE.lo, hi: { ...end(step(hi, -1)), open: true } });
}

const isTight = (found, [lo, hi]) => isSubset(found, { lo: end(step(lo, -1)), hi: end(step(hi, 1)) });

/** The standard's result covers the arguments that are in the domain, and is empty if none is. */
function agrees(found, domain, result) {
  if (!result) return domain !== 'inside';
  return domain !== 'outside' && reaches(found, result) && (domain === 'unsure' || isTight(found, result));
}

test.skipIf(!CORPUS).each([...SAME_NAME, ...Object.keys(RENAMED)])('%s (needs BOXPROOF_CORPUS)', (name) => {
  const op = RENAMED[name] ?? name;
  const cases = vectors(name).map((vector) => ({ ...vector, domain: status(op, vector.args, P) }));
  expect(cases.map(({ domain }) => domain)).toContain('inside');
  const wrong = cases.flatMap(({ line, args, domain, result }) => {
    const found = evaluate(op, args, P);
    return agrees(found, domain, result) ? [] : [`${line} gave ${printInterval(found)}, domain: ${domain}`];
  });
  expect(wrong).toEqual([]);
});
