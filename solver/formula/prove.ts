/** Decides a claim by asking whether its negation can hold together with the conditions. */
import type Fraction from 'fraction.js';
import type { Certificate } from '../../checker/certificate/format.ts';
import type { UndefinedReading } from '../../checker/problem.ts';
import { readQueries } from '../../checker/smtlib/queries.ts';
import { decide } from '../decide.ts';
import type { Model, SolveOptions } from '../outcome.ts';
import { listModel } from '../script/inquiries.ts';
import type { ModelListing } from '../script/reply.ts';
import { apply, type Formula } from './terms.ts';
import { toSmtLib } from './to-smtlib.ts';

/** `schemas/prove.schema.json` describes it as JSON. */
export type Finding =
  /** `vacuous` if the proof shows that the conditions contradict each other. */
  | { readonly result: 'proved'; readonly undefined: UndefinedReading; readonly vacuous: boolean }
  | { readonly result: 'counterexample'; readonly point: ModelListing['values'] }
  | { readonly result: 'undefined'; readonly point: ModelListing['values']; readonly terms: readonly string[] }
  | { readonly result: 'too-close'; readonly point: ModelListing['values']; readonly delta: Fraction }
  | { readonly result: 'unknown'; readonly reason: string };

export interface Evidence {
  /** SMT-LIB text. */
  readonly problem: string;
  readonly certificate: Certificate;
}

/** A proof and a counterexample come with evidence, which the checker has accepted. */
export async function prove(
  claim: Formula,
  conditions: readonly Formula[],
  options: SolveOptions,
): Promise<{ finding: Finding; evidence?: Evidence }> {
  const problem = toSmtLib([...conditions, apply('not', claim)]);
  const [query] = readQueries(problem, '<problem>').queries;
  const pointOf = (model: Model): ModelListing['values'] => listModel(query, model).values;
  let outcome = await decide(query, options);
  if ('model' in outcome && outcome.model.undefinedValues.size > 0) {
    // A made-up value of 1/0 refutes nothing, but there may be a true counterexample elsewhere.
    const { values, undefinedValues } = listModel(query, outcome.model);
    outcome = await decide(query, { ...options, undefinedReading: 'exclude' });
    if (outcome.answer !== 'sat') {
      return { finding: { result: 'undefined', point: values, terms: undefinedValues.map(({ term }) => term) } };
    }
  }
  if (outcome.answer === 'unknown') return { finding: { result: 'unknown', reason: outcome.reason } };
  const evidence = { problem, certificate: outcome.certificate };
  if (outcome.answer === 'unsat') {
    const vacuous = !outcome.core.has(query.assertions.at(-1)!);
    return { finding: { result: 'proved', undefined: options.undefinedReading, vacuous }, evidence };
  }
  const point = pointOf(outcome.model);
  if (outcome.answer === 'sat') return { finding: { result: 'counterexample', point }, evidence };
  return { finding: { result: 'too-close', point, delta: options.delta } };
}
