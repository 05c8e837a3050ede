/** The partial interpolants of a tree's leaves. */
import type { Thlem } from '../../checker/certificate/format.ts';
import type { TermTable } from '../../checker/certificate/term-table.ts';
import { realArguments, subterms, type Term } from '../../checker/terms/term.ts';
import { withoutNot } from './formulas.ts';
import type { LabelledBox } from './labelled-box.ts';
import { separate, type Partial } from './partial.ts';
import type { Sides } from './sides.ts';

export class Leaves {
  private readonly read = new Map<Term, ReadonlySet<Term>>();

  constructor(
    private readonly sides: Sides,
    private readonly table: TermTable,
  ) {}

  interpolate(leaf: Thlem, box: LabelledBox): Partial {
    return this.byEntries([this.table.get(leaf.term)], box);
  }

  /** For any leaf that reads no more of the box than its entries below these terms. */
  private byEntries(roots: readonly Term[], box: LabelledBox): Partial {
    const { sides } = this;
    const read = roots.map((root) => this.readBy(root));
    const isRead = (term: Term): boolean => read.some((terms) => terms.has(term));
    const known = { a: [] as Term[], b: [] as Term[], both: [] as Term[] };
    for (const ends of [box.lower, box.upper]) {
      for (const bound of ends.values()) {
        if (bound.label !== 'both' && isRead(bound.term)) known[bound.label].push(sides.formulas.bound(bound));
      }
    }
    for (const [formula, literal] of box.truths) if (isRead(formula)) known[sides.labelOf(literal)].push(literal);
    const state = sides.strength === 'middle' ? known.a.length <= known.b.length : sides.strength === 'strong';
    return separate(sides, known.a, known.b, state);
  }

  /** The real subterms, and the conditions of those that are an `ite`. */
  private readBy(root: Term): ReadonlySet<Term> {
    let read = this.read.get(root);
    if (!read) {
      const terms = subterms([root], realArguments);
      const conditions = terms.filter(({ op }) => op === 'ite').map(({ args }) => withoutNot(args[0]));
      this.read.set(root, (read = new Set([...terms, ...conditions])));
    }
    return read;
  }
}
