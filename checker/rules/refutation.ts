import type { DefineStep, LemmaStep, Step, StepId } from '../certificate/format.ts';
import { parseRational, type TermTable } from '../certificate/term-table.ts';
import { Rejection } from '../errors.ts';
import { sketchTerm } from '../terms/print.ts';
import type { Bound, Term } from '../terms/term.ts';
import { Box } from './box.ts';
import { checkResolve, clauseKey, definingClauses, type Clause } from './clauses.ts';
import { TreeChecker, type TreeHooks } from './tree.ts';

/** What a step has shown: at every solution of the assertions that lies `within` the bounds, the clause holds. */
interface Fact {
  readonly clause: Clause;
  readonly within: readonly Bound[];
  /** A lemma holds at every point, solution or not. */
  readonly isLemma: boolean;
}

/** Checks, one step at a time, a proof that some assertions have no solution. */
export class RefutationChecker {
  readonly trees: TreeChecker;
  private readonly assertions: ReadonlySet<Term>;
  private readonly facts = new Map<StepId, Fact>();
  private readonly definitions = new Map<Term, ReadonlySet<string>>();
  private readonly not: (formula: Term) => Term;
  private lastId = 0;
  private refuted = false;

  constructor(
    assertions: readonly Term[],
    private readonly table: TermTable,
    private readonly hooks: TreeHooks = {},
  ) {
    this.assertions = new Set(assertions);
    this.not = (formula): Term => table.negate(formula);
    this.trees = new TreeChecker(table, (id) => this.lemmaBox(id), hooks);
  }

  add(step: Step): void {
    this.hooks.tick?.();
    this.trees.path.length = 0;
    try {
      if (!(step.id > this.lastId)) throw new Rejection(`its id must be greater than ${this.lastId}`);
      this.lastId = step.id;
      if (step.rule === 'delete') return step.steps.forEach((id) => this.facts.delete(id));
      const fact = this.derive(step);
      this.facts.set(step.id, fact);
      if (fact.clause.length === 0 && fact.within.length === 0) this.refuted = true;
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      const path = this.trees.path.join('/');
      throw new Rejection(`step ${step.id}${path && `, ${path}`}: ${error.message}`);
    }
  }

  finish(): void {
    if (!this.refuted) throw new Rejection('no step derives the empty clause');
  }

  private derive(step: Exclude<Step, { rule: 'delete' }>): Fact {
    if (step.rule === 'model') throw new Rejection('a model is no part of a refutation');
    const clause = step.clause.map((literal) => this.table.literal(literal));
    switch (step.rule) {
      case 'assert':
        this.assert(clause);
        break;
      case 'define':
        this.define(step, clause);
        break;
      case 'resolve':
        checkResolve(clause, step.premises.map(this.premise, this), this.not);
        break;
      case 'lemma':
        return this.lemma(step, clause);
      default:
        throw new Rejection(`unknown rule ${JSON.stringify(step satisfies never)}`);
    }
    return { clause, within: [], isLemma: false };
  }

  private assert(clause: Clause): void {
    if (clause.length !== 1) throw new Rejection('an assertion is one literal');
    if (!this.assertions.has(clause[0])) throw new Rejection(`the problem does not assert ${sketchTerm(clause[0])}`);
  }

  private define(step: DefineStep, clause: Clause): void {
    const term = this.table.get(step.term, 'Bool');
    let keys = this.definitions.get(term);
    if (!keys) this.definitions.set(term, (keys = new Set(definingClauses(term, this.not).map(clauseKey))));
    if (!keys.has(clauseKey(clause))) throw new Rejection(`this is not a defining clause of ${sketchTerm(term)}`);
  }

  /** The box holds every point within the bounds at which the clause is false; the tree shows that there is none. */
  private lemma(step: LemmaStep, clause: Clause): Fact {
    const within = (step.within ?? []).map(([term, relation, value]): Bound => {
      return { term: this.table.get(term, 'Real'), relation, value: parseRational(value) };
    });
    const fact = { clause, within, isLemma: true };
    this.trees.refute(step.tree, this.boxOf(fact));
    return fact;
  }

  private premise(id: StepId): Clause {
    const fact = this.fact(id);
    if (fact.within.length > 0) throw new Rejection(`step ${id} holds only within bounds, so it cannot be a premise`);
    return fact.clause;
  }

  private lemmaBox(id: StepId): Box {
    const fact = this.fact(id);
    if (!fact.isLemma) throw new Rejection(`step ${id} is not a lemma`);
    return this.boxOf(fact);
  }

  private boxOf(fact: Fact): Box {
    return new Box(fact.clause.map(this.not), fact.within);
  }

  private fact(id: StepId): Fact {
    const fact = this.facts.get(id);
    if (!fact) throw new Rejection(`step ${id} does not come earlier, or was deleted`);
    return fact;
  }
}
