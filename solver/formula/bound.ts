/** The range of a term: its infimum and its supremum, each as a problem of its own. */
import type { UndefinedReading } from '../../checker/problem.ts';
import { readQueries } from '../../checker/smtlib/queries.ts';
import { domainCondition } from '../../checker/terms/definedness.ts';
import { subterms } from '../../checker/terms/term.ts';
import { optimize } from '../optimize/optimize.ts';
import type { Optimum, SolveOptions } from '../outcome.ts';
import type { Evidence } from './prove.ts';
import type { Formula, RealTerm } from './terms.ts';
import { toSmtLib } from './to-smtlib.ts';

/** `schemas/bound.schema.json` describes it as JSON. */
export type Range =
  | {
      readonly result: 'range';
      readonly undefined: UndefinedReading;
      readonly minimum: Optimum;
      readonly maximum: Optimum;
    }
  /** No point meets the conditions. */
  | { readonly result: 'empty'; readonly undefined: UndefinedReading }
  | { readonly result: 'unknown'; readonly reason: string };

/** The scripts that `bound` takes. */
export function rangeProblems(term: RealTerm, conditions: readonly Formula[]): string[] {
  return (['minimize', 'maximize'] as const).map((sense) => toSmtLib(conditions, { sense, term }));
}

/** The evidence is for the problems in order, as far as they were answered. */
export async function bound(
  problems: readonly string[],
  options: SolveOptions,
): Promise<{ range: Range; evidence: Evidence[] }> {
  const queries = problems.map((problem) => readQueries(problem, '<problem>').queries[0]);
  const [{ store, assertions, objective }] = queries;
  // Where every term is defined the readings agree, and the certificates then need no flag.
  const isTotal = subterms([...assertions, objective!.term]).every((term) => !domainCondition(store, term));
  const reading = isTotal ? 'arbitrary' : options.undefinedReading;
  const optima: Optimum[] = [];
  const evidence: Evidence[] = [];
  for (const [i, query] of queries.entries()) {
    const deadline = i > 0 ? options.deadline : (options.deadline + performance.now()) / 2;
    const outcome = await optimize(query, { ...options, undefinedReading: reading, deadline });
    if (outcome.answer === 'unknown') return { range: { result: 'unknown', reason: outcome.reason }, evidence: [] };
    evidence.push({ problem: problems[i], certificate: outcome.certificate });
    if (outcome.answer === 'unsat') return { range: { result: 'empty', undefined: reading }, evidence };
    optima.push(outcome.optimum!);
  }
  return { range: { result: 'range', undefined: reading, minimum: optima[0], maximum: optima[1] }, evidence };
}
