/** The script of the thread in which the library solves and interpolates. */
import { workerData } from 'node:worker_threads';
import type Fraction from 'fraction.js';
import type { Certificate } from '../../checker/certificate/format.ts';
import { partitionOf } from '../../checker/interpolant/links.ts';
import { withFractions } from '../../checker/library/messages.ts';
import { lastQuery, serve } from '../../checker/library/serve.ts';
import type { Problem } from '../../checker/problem.ts';
import { printTerm } from '../../checker/terms/print.ts';
import { decide } from '../decide.ts';
import { interpolate, type Interpolants } from '../interpolation/interpolate.ts';
import { DEFAULT_INTERPOLATION } from '../interpolation/options.ts';
import type { Answer, SolveOptions } from '../outcome.ts';
import { certificateLines } from '../proof/write.ts';
import { listModel } from '../script/inquiries.ts';
import { DEFAULT_DELTA } from '../script/session.ts';
import type { InterpolateOptions, InterpolateResult, SolveResult } from './types.ts';

interface Request {
  readonly task: 'solve' | 'interpolate';
  readonly problem: string;
  readonly delta: Fraction | undefined;
  readonly options: InterpolateOptions;
}

void serve(async (report) => {
  const { task, problem, delta, options } = workerData as Request;
  const deadline = performance.now() + (options.timeoutSeconds ?? Infinity) * 1000;
  const query = lastQuery(problem);
  const settings: SolveOptions = {
    delta: withFractions(delta) ?? query.precision ?? DEFAULT_DELTA,
    exact: options.exact ?? false,
    undefinedReading: options.undefined ?? 'arbitrary',
    check: true,
    deadline,
    jobs: options.jobs,
    onProgress: ({ phase, share }) => report(phase, share),
  };
  if (task === 'solve') return resultOf(await decide(query, settings), query, settings.delta);
  const partition = partitionOf(query);
  const form = options.form ?? DEFAULT_INTERPOLATION.form;
  return resultOf(
    await interpolate(partition, settings, { ...DEFAULT_INTERPOLATION, form }),
    partition,
    settings.delta,
  );
});

function resultOf(
  found: Answer | Interpolants,
  problem: Pick<Problem, 'variables'>,
  delta: Fraction,
): SolveResult | InterpolateResult {
  const { answer } = found;
  if (answer === 'unknown') return { answer, reason: found.reason };
  const certificate = textOf(found.certificate);
  if (answer === 'unsat') return { answer, certificate };
  if (answer === 'interpolant') return { answer, certificate, interpolants: found.interpolants.map(printTerm) };
  const { values, undefinedValues } = listModel(problem, found.model);
  const solution = {
    certificate,
    // A model settles every variable.
    model: new Map(values.map(({ name, value }) => [name, value!])),
    undefinedValues: new Map(undefinedValues.map(({ term, value }) => [term, value])),
  };
  return answer === 'sat' ? { answer, ...solution } : { answer, ...solution, delta };
}

function textOf(certificate: Certificate): string {
  return `${[...certificateLines(certificate)].join('\n')}\n`;
}
