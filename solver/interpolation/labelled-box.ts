/** The box of a lemma's tree, which remembers who knows each of its bounds and truth values. */
import { boundOf, type Bound, type Term } from '../../checker/terms/term.ts';
import { withoutNot } from './formulas.ts';
import type { Label, Sides } from './sides.ts';

export interface LabelledBound extends Bound {
  readonly label: Label;
}

const isUpper = ({ relation }: Bound): boolean => relation[0] === '<';
const isStrict = ({ relation }: Bound): boolean => relation.length === 1;

/** For two bounds on one term. */
export function implies(bound: Bound, other: Bound): boolean {
  if (isUpper(bound) !== isUpper(other)) return false;
  const order = bound.value.compare(other.value);
  return order === 0 ? isStrict(bound) || !isStrict(other) : order < 0 === isUpper(bound);
}

export class LabelledBox {
  /** The tightest bounds. */
  readonly lower = new Map<Term, LabelledBound>();
  readonly upper = new Map<Term, LabelledBound>();
  /** The literal that holds, by its formula. */
  readonly truths = new Map<Term, Term>();
  private readonly undo: (() => void)[] = [];

  constructor(literals: readonly Term[], sides: Sides) {
    for (const literal of literals) {
      this.truths.set(withoutNot(literal), literal);
      const bound = boundOf(literal);
      if (bound) this.narrow({ ...bound, label: sides.labelOf(literal) });
    }
  }

  /** To be given to `restore`. */
  get mark(): number {
    return this.undo.length;
  }

  narrow(bound: LabelledBound): void {
    const ends = isUpper(bound) ? this.upper : this.lower;
    const before = ends.get(bound.term);
    if (before && implies(before, bound) && !(bound.label === 'both' && implies(bound, before))) return;
    ends.set(bound.term, bound);
    this.undo.push(() => (before ? ends.set(bound.term, before) : ends.delete(bound.term)));
  }

  restore(mark: number): void {
    while (this.undo.length > mark) this.undo.pop()!();
  }
}
