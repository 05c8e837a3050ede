/** `boxproof/checker`: the library's checker, with nothing of the solver. */
import { CLAIMS } from '../certificate/format.ts';
import { callInThread, checkChoice } from './call.ts';
import type { CheckOptions, Verified } from './types.ts';

export { InputError, LimitError, Rejection, type Position } from '../errors.ts';
export type { CheckOptions, Claim, Progress, Verified } from './types.ts';

/**
 * Resolves only if the certificate proves the expected claim about the last `check-sat` of the SMT-LIB text.
 * Otherwise it rejects, with a `Rejection` or an `InputError`.
 */
export async function check(
  problem: string,
  certificate: string | Uint8Array,
  options: CheckOptions = {},
): Promise<Verified> {
  checkChoice('expect', options.expect, [...CLAIMS, 'any']);
  return callInThread(new URL('library-checker-thread.js', import.meta.url), { problem, certificate }, options);
}
