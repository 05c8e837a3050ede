/** The work on one file of a batch. */
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Claim } from '../../checker/certificate/format.ts';
import { readCertificate } from '../../checker/certificate/read.ts';
import { parseRational } from '../../checker/certificate/term-table.ts';
import { checkCertificate } from '../../checker/check.ts';
import { Deadline } from '../../checker/deadline.ts';
import { InputError, Rejection } from '../../checker/errors.ts';
import type { Finding } from '../../checker/folder/report.ts';
import { attempt } from '../../checker/io/file-errors.ts';
import { readText } from '../../checker/io/read-text.ts';
import { InputFile, type Source } from '../../checker/io/source.ts';
import { readQueries, type Query } from '../../checker/smtlib/queries.ts';
import { solveOptionsFor, type QueryFlags } from '../cli/query-flags.ts';
import { DEFAULT_GAP, optimize } from '../optimize/optimize.ts';
import type { SolveOptions } from '../outcome.ts';
import { checkWritable, writeCertificate } from '../proof/write.ts';
import type { Entry } from './plan.ts';
import { solveOnWorker } from './remote.ts';
import { statusOf, type Status } from './status.ts';

/** The time limit counts from the start of the process. */
export async function settle(
  { problem, certificate }: Entry,
  flags: QueryFlags & { redis?: string },
): Promise<Finding> {
  try {
    const text = readText(problem);
    const query = readQueries(text, problem).queries.at(-1)!;
    const status = statusOf(text, problem);
    const options = solveOptionsFor(query, flags, 0);
    const deadline = new Deadline(flags.timeout);
    const claim = storedClaim(query, certificate, options, deadline);
    // A new search may yet turn `delta-sat` into the answer that the file expects.
    if (claim && compare(claim, status) !== 'undecided') return findingFor('rechecked', claim, status, certificate);
    attempt(`create ${dirname(certificate)}`, () => mkdirSync(dirname(certificate), { recursive: true }));
    checkWritable(certificate);
    const sent = flags.redis === undefined ? undefined : await solveOnWorker(flags.redis, text, options);
    const proved = sent && claimIn(query, () => [sent], options, deadline);
    if (sent && proved) {
      writeCertificate(
        certificate,
        readCertificate(() => [sent], certificate),
      );
      if (compare(proved, status) !== 'undecided') return findingFor('solved', proved, status, certificate);
    }
    const outcome = await optimize(query, options);
    if (outcome.answer === 'unknown') return { result: 'undecided', detail: outcome.reason };
    writeCertificate(certificate, outcome.certificate);
    return findingFor('solved', outcome.certificate.claim, status, certificate);
  } catch (error) {
    return { result: error instanceof InputError ? 'unreadable' : 'fault', detail: (error as Error).message };
  }
}

function storedClaim(query: Query, path: string, options: SolveOptions, deadline: Deadline): Claim | undefined {
  let file: InputFile | undefined;
  try {
    return claimIn(query, () => (file ??= new InputFile(path, 'certificate-bytes')).repeatable()(), options, deadline);
  } finally {
    file?.close();
  }
}

/** What a certificate proves, if the checker accepts it and it is an answer that the options allow. */
function claimIn(query: Query, source: Source, options: SolveOptions, deadline: Deadline): Claim | undefined {
  const { undefinedReading, exact } = options;
  const gap = (options.gap ?? DEFAULT_GAP).toFraction();
  try {
    const { claim, delta } = deadline.run(() =>
      checkCertificate(query, readCertificate(source, 'certificate'), { expect: 'any', undefinedReading, gap }),
    );
    const isTooLoose = delta !== undefined && (exact || parseRational(delta).gt(options.delta));
    const ignoresObjective = query.objective && (claim === 'sat' || claim === 'delta-sat');
    return claim === 'interpolant' || isTooLoose || ignoresObjective ? undefined : claim;
  } catch (error) {
    if (error instanceof InputError || error instanceof Rejection) return undefined;
    throw error;
  }
}

/** Nothing if the answer bears the status out. */
function compare(claim: Claim, status: Status | undefined): 'mismatch' | 'undecided' | undefined {
  if (claim === 'bounds' && status !== 'unsat') return 'undecided';
  if (claim === 'optimum' || claim === 'unbounded') return compare('sat', status);
  if (!status || claim === status || (claim === 'sat' && status === 'delta-sat')) return undefined;
  return claim === 'delta-sat' ? 'undecided' : 'mismatch';
}

function findingFor(how: 'solved' | 'rechecked', claim: Claim, status: Status | undefined, path: string): Finding {
  const detail =
    claim === 'bounds' ? 'the gap was not reached' : status ? `the :status is ${status}` : 'no :status to compare with';
  return { result: compare(claim, status) ?? how, claim, certificate: path, detail };
}
