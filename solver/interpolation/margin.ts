/** The δ-weakening of parts: an interpolant of the weakened parts keeps that distance from the real ones. */
import type Fraction from 'fraction.js';
import type { Partition } from '../../checker/problem.ts';
import type { TermStore } from '../../checker/terms/store.ts';
import { boundOf, isAtom, OPPOSITE, subterms, type Relation, type Term } from '../../checker/terms/term.ts';

export const MARGIN_SIDES = ['a', 'b', 'both'] as const;
export type MarginSide = (typeof MARGIN_SIDES)[number];

/** In a sequence, the inner parts belong to both sides. The background stays as it is. */
export function withMargin(partition: Partition, margin: Fraction, side: MarginSide): Partition {
  const { store, parts } = partition;
  const kept = { a: parts.length - 1, b: 0, both: undefined }[side];
  return { ...partition, parts: parts.map((part, i) => (i === kept ? part : weaken(store, part, margin))) };
}

/** With negations pushed in, each comparison may miss by the margin. */
function weaken(store: TermStore, formulas: readonly Term[], margin: Fraction): Term[] {
  const holds = new Map<Term, Term>();
  const fails = new Map<Term, Term>();
  const cases = (formula: Term): [Term, Term] => {
    const [yes, no] = [holds, fails].map((images) => formula.args.map((arg) => images.get(arg)!));
    const byFirst = (ifTrue: Term, ifFalse: Term): Term =>
      store.or([store.and([yes[0], ifTrue]), store.and([no[0], ifFalse])]);
    if (isAtom(formula)) {
      const { term, relation, value } = boundOf(formula)!;
      const loosely = (sense: Relation): Term =>
        store.compare(term, sense, store.number(sense[0] === '<' ? value.add(margin) : value.sub(margin)));
      return [loosely(relation), loosely(OPPOSITE[relation])];
    }
    if (formula.op === 'not') return [no[0], yes[0]];
    if (formula.op === 'and') return [store.and(yes), store.or(no)];
    if (formula.op === 'or') return [store.or(yes), store.and(no)];
    if (formula.op === 'xor') return [byFirst(no[1], yes[1]), byFirst(yes[1], no[1])];
    if (formula.op === 'ite') return [byFirst(yes[1], yes[2]), byFirst(no[1], no[2])];
    return [formula, store.not(formula)];
  };
  for (const formula of subterms(formulas, (term) => (isAtom(term) ? [] : term.args))) {
    const [yes, no] = cases(formula);
    holds.set(formula, yes);
    fails.set(formula, no);
  }
  return formulas.map((formula) => holds.get(formula)!);
}
