import { TermTable } from '../../checker/certificate/term-table.ts';
import { Rejection } from '../../checker/errors.ts';
import { LemmaChecker } from '../../checker/rules/lemma.ts';
import type { Run } from '../run.ts';
import type { Lemma, Names } from './lemma.ts';
import { lemmaStep } from './linearize.ts';
import { TermNames } from './term-names.ts';

/** Asks the checker about a guessed lemma before the search comes to rely on it. */
export class LemmaTrial {
  private readonly terms: TermNames;
  private readonly checker: LemmaChecker;

  constructor({ problem, tick }: Run) {
    const table = new TermTable(problem.store, []);
    this.terms = new TermNames((entry) => table.append(entry));
    this.checker = new LemmaChecker(table, { tick });
  }

  /** Precondition: it uses no other lemma. */
  passes(lemma: Lemma): boolean {
    const names: Names = { term: (term) => this.terms.index(term), lemma: () => 0 };
    try {
      this.checker.check({ step: lemmaStep(1, lemma, this.terms, names), used: new Map() });
      return true;
    } catch (error) {
      if (error instanceof Rejection) return false;
      throw error;
    }
  }
}
