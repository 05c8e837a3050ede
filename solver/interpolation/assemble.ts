/** Joins the refutations of the links into one certificate, with one table of terms. */
import {
  FORMAT,
  VERSION,
  type Certificate,
  type Literal,
  type Step,
  type Summand,
  type TermIndex,
  type Tree,
} from '../../checker/certificate/format.ts';
import { TermTable } from '../../checker/certificate/term-table.ts';
import type { UndefinedReading } from '../../checker/problem.ts';
import type { TermStore } from '../../checker/terms/store.ts';
import type { Term } from '../../checker/terms/term.ts';
import { TermNames } from '../proof/term-names.ts';

export function assemble(
  store: TermStore,
  interpolants: readonly Term[],
  links: readonly Certificate[],
  reading: UndefinedReading,
): Certificate {
  const names = new TermNames();
  const literals = interpolants.map((interpolant) => names.literal(interpolant));
  const steps = links.flatMap((link): Step[] => {
    const table = new TermTable(store, link.terms);
    const moved = link.steps.map((step) => moveStep(step, (index) => names.index(table.get(index))));
    // A link ends with a resolution, which a refutation that is a single lemma lacks.
    const { id, rule } = moved.at(-1)!;
    return rule === 'resolve' ? moved : [...moved, { id: id + 1, rule: 'resolve', clause: [], premises: [id] }];
  });
  const header = { format: FORMAT, version: VERSION, claim: 'interpolant', undefined: reading } as const;
  return { ...header, interpolants: literals, terms: names.entries, steps };
}

type Move = (index: TermIndex) => TermIndex;

function moveStep(step: Step, move: Move): Step {
  if (!('clause' in step)) return step;
  const clause = step.clause.map((literal) => Math.sign(literal) * move(Math.abs(literal)));
  switch (step.rule) {
    case 'assert':
      return { ...step, clause: clause as [Literal] };
    case 'define':
      return { ...step, clause, term: move(step.term) };
    case 'resolve':
      return { ...step, clause };
    case 'lemma':
      return {
        ...step,
        clause,
        within: step.within?.map(([term, ...bound]) => [move(term), ...bound]),
        tree: moveTree(step.tree, move),
      };
  }
}

function moveTree<T extends Tree>(tree: T, move: Move): T {
  switch (tree.rule) {
    case 'split':
      return { ...tree, term: move(tree.term), low: moveTree(tree.low, move), high: moveTree(tree.high, move) };
    case 'prune':
      return { ...tree, term: move(tree.term), because: moveTree(tree.because, move), then: moveTree(tree.then, move) };
    case 'thlem':
    case 'integer':
    case 'flow':
      return { ...tree, term: move(tree.term) };
    case 'sum': {
      const moved = (summand: Summand): Summand =>
        summand.map((item) => (typeof item === 'number' ? move(item) : item)) as Summand;
      return { ...tree, summands: tree.summands.map(moved) };
    }
    case 'use':
      return tree;
  }
}
