import type Fraction from 'fraction.js';
import type { Problem } from '../../checker/problem.ts';
import { subterms, type Term } from '../../checker/terms/term.ts';

interface Weakened {
  readonly holds: Term;
  readonly fails: Term;
}

/** The assertions with negations pushed in and each bound moved by δ: their solutions are the points of `delta-sat`. */
export function weaken({ store, assertions }: Problem, delta: Fraction): Term[] {
  const weakened = new Map<Term, Weakened>();
  const either = (a: Term, b: Term, c: Term, d: Term): Term => store.or([store.and([a, b]), store.and([c, d])]);
  const weakenOne = (formula: Term): Weakened => {
    if (formula.op === '<=' || formula.op === '>=') {
      const [term, { value }] = formula.args;
      const [lower, upper] = [store.number(value!.sub(delta)), store.number(value!.add(delta))];
      return formula.op === '<='
        ? { holds: store.compare(term, '<=', upper), fails: store.compare(term, '>', lower) }
        : { holds: store.compare(term, '>=', lower), fails: store.compare(term, '<', upper) };
    }
    const args = formula.args.map((arg) => weakened.get(arg)!);
    const [holds, fails] = [args.map((arg) => arg.holds), args.map((arg) => arg.fails)];
    const [a, b, c] = args;
    switch (formula.op) {
      case 'not':
        return { holds: a.fails, fails: a.holds };
      case 'and':
        return { holds: store.and(holds), fails: store.or(fails) };
      case 'or':
        return { holds: store.or(holds), fails: store.and(fails) };
      case 'xor':
        return { holds: either(a.holds, b.fails, a.fails, b.holds), fails: either(a.holds, b.holds, a.fails, b.fails) };
      case 'ite':
        return { holds: either(a.holds, b.holds, a.fails, c.holds), fails: either(a.holds, b.fails, a.fails, c.fails) };
      default:
        return { holds: formula, fails: store.not(formula) };
    }
  };
  for (const term of subterms(assertions)) if (term.sort === 'Bool') weakened.set(term, weakenOne(term));
  return assertions.map((assertion) => weakened.get(assertion)!.holds);
}
