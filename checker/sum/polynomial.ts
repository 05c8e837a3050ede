/** Exact normal forms of terms as polynomials. Two terms with the same normal form are equal at every point. */
import Fraction from 'fraction.js';
import { LimitError } from '../errors.ts';
import { integerExponent, subterms, type Term } from '../terms/term.ts';

/**
 * From monomials to their coefficients, none of which is 0. A monomial is the ids of its factors, in increasing order
 * and with repetitions, joined by spaces. A factor is any term that is not itself a polynomial operation.
 */
export type Polynomial = ReadonlyMap<string, Fraction>;

export const CONSTANT = '';
/** A higher power counts as a factor. */
export const MAX_EXPANDED_POWER = 256n;
/** Bounds on one normal form: the characters of its monomials and the digits of its coefficients. */
const MAX_PRODUCT_SIZE = 50_000_000;
const MAX_COEFFICIENT = 1n << 100_000n;
const ONE = new Fraction(1n);

/** The arguments from which a polynomial operation is computed; none for a factor or a number. */
export function operandsOf(term: Term): readonly Term[] {
  if (term.op === '+' || term.op === '-' || term.op === 'neg' || term.op === '*') return term.args;
  if (term.op === '/' && term.args[1].value?.n) return term.args;
  const n = term.op === '^' ? integerExponent(term) : undefined;
  return n !== undefined && n >= 0n && n <= MAX_EXPANDED_POWER ? term.args : [];
}

export function weightedSum(parts: Iterable<readonly [Fraction, Polynomial]>): Polynomial {
  const sum = new Map<string, Fraction>();
  for (const [weight, part] of parts) for (const [monomial, c] of part) accumulate(sum, monomial, weight.mul(c));
  return sum;
}

function accumulate(sum: Map<string, Fraction>, monomial: string, amount: Fraction): void {
  const total = sum.get(monomial)?.add(amount) ?? amount;
  if (total.n > MAX_COEFFICIENT || total.d > MAX_COEFFICIENT)
    throw new LimitError('a coefficient of a sum is too long');
  if (total.n === 0n) sum.delete(monomial);
  else sum.set(monomial, total);
}

export class Expander {
  /** The monomials that it holds on to. */
  size = 0;
  private readonly known = new Map<Term, Polynomial>();

  constructor(private readonly tick?: () => void) {}

  expand(root: Term): Polynomial {
    for (const term of subterms([root], (t) => (this.known.has(t) ? [] : operandsOf(t)))) {
      if (this.known.has(term)) continue;
      this.known.set(term, this.normalForm(term));
      this.size += this.known.get(term)!.size;
    }
    return this.known.get(root)!;
  }

  private normalForm(term: Term): Polynomial {
    this.tick?.();
    if (term.op === 'number') return new Map(term.value!.n === 0n ? [] : [[CONSTANT, term.value!]]);
    const args = operandsOf(term).map((arg) => this.known.get(arg)!);
    if (args.length === 0) return new Map([[`${term.id}`, ONE]]);
    if (term.op === '+') return weightedSum(args.map((arg) => [ONE, arg]));
    if (term.op === '-') return weightedSum(args.map((arg, i) => [i === 0 ? ONE : ONE.neg(), arg]));
    if (term.op === 'neg') return weightedSum([[ONE.neg(), args[0]]]);
    if (term.op === '/') return weightedSum([[term.args[1].value!.inverse(), args[0]]]);
    const factors = term.op === '*' ? args : new Array<Polynomial>(Number(integerExponent(term))).fill(args[0]);
    return factors.reduce((a, b) => this.product(a, b), new Map([[CONSTANT, ONE]]));
  }

  private product(a: Polynomial, b: Polynomial): Polynomial {
    const product = new Map<string, Fraction>();
    let size = 0;
    for (const [first, c] of a) {
      for (const [second, d] of b) {
        this.tick?.();
        size += first.length + second.length + 16;
        if (size > MAX_PRODUCT_SIZE) throw new LimitError('a product in a sum expands to too many monomials');
        const ids = `${first} ${second}`.split(' ').filter((id) => id !== '');
        accumulate(product, ids.sort((x, y) => Number(x) - Number(y)).join(' '), c.mul(d));
      }
    }
    return product;
  }
}
