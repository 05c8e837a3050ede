import { DEFAULT_PRECISION, type Thlem, type Tree } from '../../checker/certificate/format.ts';
import type { Bound, Relation, Term } from '../../checker/terms/term.ts';
import type { Conjunction } from '../icp/compile.ts';
import { needOf, opposite, type Cut, type Need } from '../icp/tape.ts';
import { exactValue } from '../numeric/fractions.ts';
import type { Lemma, Names } from './lemma.ts';
import { rationalText } from './rational-text.ts';
import type { Leaf, Reference, Trace } from './trace.ts';

/** A subtree of this many leaves, or this deep, becomes a lemma of its own. */
const LEMMA_LEAVES = 128;
const LEMMA_DEPTH = 64;

interface Sized {
  readonly trace: Trace;
  readonly leaves: number;
  readonly depth: number;
}

const relationOf = ({ upper, open }: Cut): Relation => (upper ? (open ? '<' : '<=') : open ? '>' : '>=');

/** Turns the closed traces of one conjunction into lemmas of bounded size. */
export class Sealer {
  private readonly lemmas: Lemma[] = [];

  constructor(private readonly conjunction: Conjunction) {}

  /** Replaces the large subtrees of a closed trace by references to lemmas. `box` holds the cuts above the trace. */
  shrink(trace: Trace, box: readonly Cut[]): Trace {
    return this.shrinkUnder(trace, new Map(box.map((cut) => [needOf(cut), cut]))).trace;
  }

  /** The lemma of a closed trace that has no cuts above it. */
  conclude(trace: Trace): Lemma {
    return this.lemmas[(trace.kind === 'reference' ? trace : this.seal(trace, new Map())).lemma];
  }

  private shrinkUnder(trace: Trace, cuts: Map<Need, Cut | undefined>): Sized {
    if (trace.kind !== 'fork') return { trace, leaves: 1, depth: 0 };
    const child = (cut: Cut, subtree: Trace): Sized => {
      const replaced = cuts.get(needOf(cut));
      const sized = this.shrinkUnder(subtree, cuts.set(needOf(cut), cut));
      cuts.set(needOf(cut), replaced);
      return sized;
    };
    const inside = child(trace.cut, trace.inside);
    const outside = child(opposite(trace.cut), trace.outside);
    const shrunk = { ...trace, inside: inside.trace, outside: outside.trace };
    const leaves = inside.leaves + outside.leaves;
    const depth = 1 + Math.max(inside.depth, outside.depth);
    if (leaves < LEMMA_LEAVES && depth < LEMMA_DEPTH) return { trace: shrunk, leaves, depth };
    return { trace: this.seal(shrunk, cuts), leaves: 1, depth: 0 };
  }

  /** Each need is met by the innermost cut on its end, or else by a literal. */
  private seal(trace: Trace, cuts: ReadonlyMap<Need, Cut | undefined>): Reference {
    const { terms, literalFor } = this.conjunction;
    const literals = new Set<Term>();
    const within: Bound[] = [];
    for (const need of trace.needs!) {
      const cut = cuts.get(need);
      if (cut) within.push({ term: terms[cut.node], relation: relationOf(cut), value: exactValue(cut.value) });
      else literals.add(literalFor.get(need)!);
    }
    const lemma: Lemma = {
      literals: [...literals],
      within,
      uses: this.usesOf(trace),
      tree: (names) => this.write(trace, names),
    };
    return { kind: 'reference', lemma: this.lemmas.push(lemma) - 1, needs: trace.needs! };
  }

  private usesOf(trace: Trace): Lemma[] {
    if (trace.kind === 'fork') return [...this.usesOf(trace.inside), ...this.usesOf(trace.outside)];
    return trace.kind === 'reference' ? [this.lemmas[trace.lemma]] : [];
  }

  private write(trace: Trace, names: Names): Tree {
    if (trace.kind === 'hole') throw new Error('a lemma has an open box');
    if (trace.kind === 'leaf') return this.writeLeaf(trace, names);
    if (trace.kind === 'reference') return { rule: 'use', lemma: names.lemma(this.lemmas[trace.lemma]) };
    const { cut, inside, outside } = trace;
    const term = names.term(this.conjunction.terms[cut.node]);
    const at = rationalText(exactValue(cut.value));
    const prune = (kept: Cut, because: Leaf, then: Trace): Tree => ({
      rule: 'prune',
      term,
      keep: [relationOf(kept), at],
      because: this.writeLeaf(because, names),
      then: this.write(then, names),
    });
    if (outside.kind === 'leaf' && inside.kind !== 'leaf') return prune(cut, outside, inside);
    if (inside.kind === 'leaf' && outside.kind !== 'leaf') return prune(opposite(cut), inside, outside);
    const [low, high] = (cut.upper ? [inside, outside] : [outside, inside]).map((side) => this.write(side, names));
    return { rule: 'split', term, at, ...(cut.upper === cut.open && { closed: 'high' }), low, high };
  }

  private writeLeaf({ node, method, precision }: Leaf, names: Names): Thlem {
    return {
      rule: 'thlem',
      term: names.term(this.conjunction.terms[node]),
      ...(method !== 'interval' && { by: method }),
      ...(precision !== DEFAULT_PRECISION && { precision }),
    };
  }
}
