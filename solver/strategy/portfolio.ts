/** Shares the effort among the methods, by the shape of the problem and by how the search goes. */
import { operandsOf } from '../../checker/sum/polynomial.ts';
import { mentionsFlow } from '../../checker/terms/flow.ts';
import { boundOf, subterms, type Term } from '../../checker/terms/term.ts';
import { EXHAUSTED } from '../algebra/budget.ts';
import { mentionsIntegers } from '../integer/forms.ts';
import { Linearizer } from '../linearize/linearizer.ts';
import type { Witnesses } from '../model/witnesses.ts';
import type { Strategy } from '../outcome.ts';
import type { Run } from '../run.ts';
import type { Encoding } from '../sat/encoding.ts';
import { CaseSearch } from './case-search.ts';
import type { Engine } from './engine.ts';

interface Entry {
  readonly create: () => Engine;
  /** Its share of the effort, which may change. */
  readonly weight: () => number;
  /** The effort that it has had, over its weight. It may start above 0, so that the engine starts late. */
  charged: number;
  engine?: Engine;
  steps?: ReturnType<Engine['steps']>;
}

/** Up to this many variables, splitting a bounded box is usually the best method. */
const FEW_VARIABLES = 12;
/** Contraction is likely to bound the rest. */
const BOUNDED_SHARE = 0.8;
/** On such a problem the other methods wait this long, and then get a small share until the boxes get stuck. */
const HEAD_START = 30_000_000;
const SMALL_SHARE = 1 / 16;
/** On a polynomial problem they are more likely to be needed. */
const POLYNOMIAL_HEAD_START = 1_000_000;
const POLYNOMIAL_SHARE = 1 / 4;
/** What boxes alone still get once they are stuck. */
const STUCK_SHARE = 1 / 1000;
/** On any other problem. */
const LINEARIZER_SHARE = 1 / 2;
const LINEARIZER_DELAY = 20_000;
/** In a search for a better solution, beside boxes alone. */
const CEILING_SHARE = 1 / 3;
/** With integers the linearizer leads, and the others start this late. */
const INTEGER_DELAY = 200_000;
const INTEGER_CASE_SHARE = 1 / 2;
/** Each engine has its own encoding, with a lemma for each atom. Past this size there is memory for only one. */
const MANY_TERMS = 20_000;

/** Whether there are few real variables, and nearly all have both bounds among the assertions. */
function isSmallBox(assertions: readonly Term[]): boolean {
  const conjuncts = subterms(assertions, (term) => (term.op === 'and' ? term.args : []));
  const ends = new Set(
    conjuncts.flatMap((formula) => boundOf(formula) ?? []).map((b) => `${b.term.id} ${b.relation[0]}`),
  );
  const variables = subterms(assertions).filter((term) => term.op === 'variable' && term.sort === 'Real');
  const bounded = variables.filter(({ id }) => ends.has(`${id} <`) && ends.has(`${id} >`));
  return variables.length <= FEW_VARIABLES && bounded.length >= BOUNDED_SHARE * variables.length;
}

function entriesFor(strategy: Strategy, run: Run, witnesses: Witnesses): Entry[] {
  const entry = (create: () => Engine, charged = 0, weight = (): number => 1): Entry => ({ create, charged, weight });
  const cases = (simplex: boolean, algebra: boolean, boxes: boolean) => (): Engine =>
    new CaseSearch(run, witnesses, { simplex, algebra, boxes });
  const linearizer = (): Engine => new Linearizer(run, witnesses);
  if (strategy === 'icp') return [entry(cases(false, false, true))];
  if (strategy === 'simplex') return [entry(cases(true, false, true))];
  if (strategy === 'algebra') return [entry(cases(true, true, false))];
  if (strategy === 'linearize') return [entry(linearizer)];
  if (mentionsFlow(run.problem.assertions)) return [entry(cases(true, true, true))];
  if (mentionsIntegers(run.problem.assertions)) {
    if (subterms(run.problem.assertions).length > MANY_TERMS) return [entry(linearizer)];
    const small = (): Engine => new Linearizer(run, witnesses, true);
    return [
      entry(linearizer),
      entry(small, INTEGER_DELAY),
      entry(cases(true, true, true), INTEGER_DELAY, () => INTEGER_CASE_SHARE),
    ];
  }
  // A ceiling on the objective tends to bound the variables, and leaves a narrow margin that suits Taylor models.
  if (run.ceiling) {
    const others = [
      entry(cases(true, true, true), 0, () => CEILING_SHARE),
      entry(linearizer, LINEARIZER_DELAY, () => CEILING_SHARE / 2),
    ];
    return [entry(cases(false, false, true)), ...others];
  }
  if (!isSmallBox(run.problem.assertions))
    return [entry(cases(true, true, true)), entry(linearizer, LINEARIZER_DELAY, () => LINEARIZER_SHARE)];
  const isPolynomial = !subterms(run.problem.assertions).some(
    (t) => t.sort === 'Real' && operandsOf(t).length < t.args.length,
  );
  const late = isPolynomial ? POLYNOMIAL_HEAD_START : HEAD_START;
  const share = (): number => (witnesses.refutationLooksRemote ? 1 : isPolynomial ? POLYNOMIAL_SHARE : SMALL_SHARE);
  const skipsDomainCases = run.options.undefinedReading === 'exclude';
  const boxesAlone = (): Engine =>
    new CaseSearch(run, witnesses, { simplex: false, algebra: false, boxes: true, skipsDomainCases });
  const boxShare = (): number => (witnesses.refutationLooksRemote ? STUCK_SHARE : 1);
  return [entry(boxesAlone, 0, boxShare), entry(cases(true, true, true), late, share), entry(linearizer, late, share)];
}

export class Portfolio {
  private readonly entries: Set<Entry>;

  constructor(
    private readonly run: Run,
    witnesses: Witnesses,
  ) {
    this.entries = new Set(entriesFor(run.options.strategy ?? 'auto', run, witnesses));
  }

  get canContinue(): boolean {
    return this.entries.size > 0;
  }

  /** One stretch of the engine whose turn it is. Gives its encoding if that has come to hold a refutation. */
  async step(): Promise<Encoding | undefined> {
    const { run, entries } = this;
    const { budget } = run.ring;
    const next = [...entries].reduce((a, b) => (b.charged < a.charged ? b : a));
    const before = budget.spent;
    run.tick();
    try {
      next.steps ??= (next.engine = next.create()).steps();
      if ((await next.steps.next()).done) entries.delete(next);
    } catch (error) {
      // The method has met something too large for it.
      if (error !== EXHAUSTED) throw error;
      entries.delete(next);
    }
    next.charged += (budget.spent - before + 1) / next.weight();
    if (!next.engine?.encoding.sat.refutation) return undefined;
    entries.delete(next);
    return next.engine.encoding;
  }
}
