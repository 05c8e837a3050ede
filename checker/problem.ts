import type { TermStore } from './terms/store.ts';
import type { Term } from './terms/term.ts';

/** What a term means outside its domain: some value, or that no comparison on it holds. */
export type UndefinedReading = 'arbitrary' | 'exclude';

/** The question that one `check-sat` asks: can all of these formulas hold together? */
export interface Problem {
  readonly store: TermStore;
  /** The assertions in scope, then the assumptions of a `check-sat-assuming`. */
  readonly assertions: readonly Term[];
  /** The declared constants in scope, in order of declaration. */
  readonly variables: readonly Term[];
}
