import { InputError, Rejection } from '../../checker/errors.ts';
import { check } from '../support/problems.ts';
import { termOf } from '../checker/taylor/reference.ts';

/** The verdict, or nothing if the certificate is refused. Any other error is a crash, and is passed on. */
export function verdictOf(text, certificate, undefinedReading) {
  try {
    return check(text, certificate, { undefinedReading });
  } catch (error) {
    if (error instanceof Rejection || error instanceof InputError) return undefined;
    throw new Error(`the checker crashed on ${JSON.stringify(certificate)}`, { cause: error });
  }
}

/** The certificate with one constant put for another: in its table of terms alone, and then throughout. */
export function editsToMatch(certificate, from, to) {
  const [old, fresh] = [from, to].map((constant) => JSON.stringify(termOf(constant).value.toFraction()));
  const edit = (part) => JSON.parse(JSON.stringify(part).replaceAll(old, fresh));
  return [{ ...certificate, terms: edit(certificate.terms) }, edit(certificate)];
}
