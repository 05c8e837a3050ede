import type { StepId, TermIndex, Tree } from '../../checker/certificate/format.ts';
import type { Bound, Term } from '../../checker/terms/term.ts';

/** The numbers under which a certificate knows things. */
export interface Names {
  term(term: Term): TermIndex;
  lemma(lemma: Lemma): StepId;
}

/** No point within the bounds satisfies all the literals. */
export interface Lemma {
  readonly literals: readonly Term[];
  readonly within: readonly Bound[];
  /** The lemmas that the tree refers to. */
  readonly uses: readonly Lemma[];
  readonly leaves: number;
  /** Whether checking it takes long enough to be worth a message to another thread. */
  readonly isCostly: boolean;
  tree(names: Names): Tree;
}

/** Two literals whose bounds on `term` have no point in common. */
export function clashLemma(term: Term, first: Term, second: Term): Lemma {
  return {
    literals: [first, second],
    within: [],
    uses: [],
    leaves: 1,
    isCostly: false,
    tree: (names) => ({ rule: 'thlem', term: names.term(term) }),
  };
}
