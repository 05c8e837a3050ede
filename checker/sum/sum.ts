import Fraction from 'fraction.js';
import { add, exactly, isSubset, mul, printInterval, ZERO, type Interval } from '../arithmetic/interval.ts';
import { MAX_PRECISION, type Summand } from '../certificate/format.ts';
import { parseRational, type TermTable } from '../certificate/term-table.ts';
import { Rejection } from '../errors.ts';
import type { Term } from '../terms/term.ts';
import type { Context } from './fact.ts';
import { IDENTITIES } from './identities.ts';
import { CONSTANT, weightedSum } from './polynomial.ts';
import { Work } from './work.ts';

/** Weights and bounds are added without rounding, short of absurd lengths. */
const EXACT = BigInt(MAX_PRECISION);

/** The weighted terms add up to one constant at every point, and on the box their bounds exclude it. */
export function checkSum(summands: readonly Summand[], table: TermTable, context: Context): void {
  const parts = summands.map((summand) => [parseRational(summand[0]), ...factOf(summand, table, context)] as const);
  const polynomial = weightedSum(
    parts.map(([weight, term]) => [weight, context.expand(term)]),
    new Work(),
  );
  const left = polynomial.size - (polynomial.has(CONSTANT) ? 1 : 0);
  if (left > 0) throw new Rejection(`the sum was to be constant, but ${left} of its monomials do not cancel`);
  const constant = exactly(polynomial.get(CONSTANT) ?? new Fraction(0n));
  const bounds = parts.reduce((sum, [weight, , range]) => add(sum, mul(exactly(weight), range, EXACT), EXACT), ZERO);
  if (isSubset(constant, bounds)) {
    throw new Rejection(
      `the sum is ${printInterval(constant)}, which its bounds ${printInterval(bounds)} were to exclude`,
    );
  }
}

function factOf([, first, ...indices]: Summand, table: TermTable, context: Context): readonly [Term, Interval] {
  if (typeof first === 'number') return [table.get(first, 'Real'), context.enclose(table.get(first, 'Real'))];
  const { arity, state } = IDENTITIES[first];
  if (indices.length !== arity) throw new Rejection(`${first} takes ${arity} terms, not ${indices.length}`);
  return state(
    indices.map((index) => table.get(index, 'Real')),
    context,
  );
}
