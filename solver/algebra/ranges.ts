import Fraction from 'fraction.js';
import type { TermStore } from '../../checker/terms/store.ts';
import { integerExponent, type Relation, type Term } from '../../checker/terms/term.ts';

/** A bound on an application that one interval evaluation proves, given the conditions. */
export interface RangeLiteral {
  readonly literal: Term;
  readonly conditions: readonly Term[];
}

type Limits = readonly (readonly [Relation, string])[];

const UNIT: Limits = [
  ['>=', '-1'],
  ['<=', '1'],
];
const NON_NEGATIVE: Limits = [['>=', '0']];

/** Of the functions that are defined everywhere. */
const RANGES: Readonly<Partial<Record<Term['op'], Limits>>> = {
  pi: [
    ['>', '103993/33102'],
    ['<', '104348/33215'],
  ],
  sin: UNIT,
  cos: UNIT,
  exp: [['>', '0']],
  abs: NON_NEGATIVE,
  safesqrt: NON_NEGATIVE,
  cosh: [['>=', '1']],
  tanh: [
    ['>', '-1'],
    ['<', '1'],
  ],
  atan: [
    ['>', '-355/226'],
    ['<', '355/226'],
  ],
};

export function rangeLiterals(store: TermStore, application: Term): RangeLiteral[] {
  const { op, args } = application;
  const bound = (term: Term, [relation, value]: Limits[number]): Term =>
    store.compare(term, relation, store.number(new Fraction(value)));
  const isRoot = op === 'sqrt' || (op === '^' && integerExponent(application) === undefined && args[1].value?.gt(0n));
  const conditions = isRoot ? [bound(args[0], NON_NEGATIVE[0])] : [];
  return (isRoot ? NON_NEGATIVE : (RANGES[op] ?? [])).map((limit) => ({
    literal: bound(application, limit),
    conditions,
  }));
}
