import { isAtom, subterms, withoutNot, type Term } from '../../checker/terms/term.ts';
import { definitionsOf, isPiecewiseLinear } from '../algebra/definitions.ts';
import { MINUS_ONE, ONE, type Ring } from '../algebra/polynomial.ts';
import { sumLemma, type Lemma, type Part } from '../proof/lemma.ts';
import { Encoding } from '../sat/encoding.ts';
import { LinearTheory } from './linear-theory.ts';

/** The lemmas that say: under the conditions, `difference` is 0, since it equals this identity's term. */
export function equationLemmas(ring: Ring, conditions: readonly Term[], difference: Term, identity: Part): Lemma[] {
  const { store } = ring;
  return (['<', '>'] as const).map((relation) =>
    sumLemma(
      [...conditions, store.compare(difference, relation, store.number(0n))],
      [identity, [MINUS_ONE, difference]],
    ),
  );
}

export function definitionLemmas(ring: Ring, application: Term): Lemma[] {
  return definitionsOf(ring.store, application).flatMap(({ conditions, difference }) =>
    equationLemmas(ring, conditions, difference, [ONE, 'definition', application]),
  );
}

/** The Boolean skeleton with the simplex attached, and `ite`, `abs`, `min` and `max` defined by cases. */
export class LinearEncoding extends Encoding {
  readonly theory: LinearTheory;

  constructor(ring: Ring, assertions: readonly Term[], tick: () => void) {
    super(ring.store, assertions, tick);
    this.theory = new LinearTheory(this, ring);
    const terms = subterms(assertions);
    for (const atom of terms.filter(isAtom)) this.theory.register(atom);
    for (const term of terms.filter(isPiecewiseLinear))
      for (const lemma of definitionLemmas(ring, term)) this.teach(lemma);
  }

  /** Learns a lemma whose atoms may be new to the simplex. */
  teach(lemma: Lemma): void {
    for (const literal of lemma.literals) {
      const atom = withoutNot(literal);
      if (isAtom(atom)) this.theory.register(atom);
    }
    this.learn(lemma);
  }
}
