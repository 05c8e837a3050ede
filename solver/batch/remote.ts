import { InputError } from '../../checker/errors.ts';
import { Cluster } from '../cluster/cluster.ts';
import { within } from '../cluster/redis.ts';
import type { SolveOptions } from '../outcome.ts';

/** Of the time that is left. The rest is for checking the result here. */
const WORKER_SHARE = 2 / 3;

/** The bytes that a worker offers as a certificate. Nothing if the file had better be solved here. */
export async function solveOnWorker(
  url: string,
  problem: string,
  options: SolveOptions,
): Promise<Buffer | 'timeout' | undefined> {
  const { delta, gap, exact, undefinedReading, strategy, digits, deadline } = options;
  const cluster = await Cluster.join(url, () => {}).catch((error: Error) => {
    if (!(error instanceof InputError)) throw error;
  });
  if (!cluster) return undefined;
  try {
    if (cluster.slots === 0) return undefined;
    const start = performance.now();
    const seconds = (WORKER_SHARE * (deadline - start)) / 1000;
    const job = {
      problem,
      seconds,
      delta: delta.toFraction(),
      gap: gap?.toFraction(),
      exact,
      undefinedReading,
      strategy,
      digits,
    };
    const reply = await within(Math.min(deadline - start, 2 ** 31 - 1), cluster.solveFile(job)).catch(
      () => 'lost' as const,
    );
    const { certificate } = ((reply !== 'lost' && reply.result) || {}) as { certificate?: unknown };
    if (typeof certificate === 'string') return Buffer.from(certificate, 'base64');
    // A worker that gives up early is not believed.
    return performance.now() - start >= 1000 * seconds ? 'timeout' : undefined;
  } finally {
    await cluster.close();
  }
}
