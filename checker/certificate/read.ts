import type { CertificateSource } from '../check.ts';
import { InputError } from '../errors.ts';
import { validateHeader, validateStep } from './schema.generated.js';

interface Validator<T> {
  (data: unknown): data is T;
  errors?: { instancePath: string; message?: string }[] | null;
}

function validated<T>(validate: Validator<T>, data: unknown, where: string): T {
  if (validate(data)) return data;
  const { instancePath, message } = validate.errors![0];
  throw new InputError(`${where}${instancePath} ${message}`);
}

/** Parses a certificate and holds it to the schema. */
export function parseCertificate(text: string, file: string): CertificateSource {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file} is not JSON: ${(error as Error).message}`);
  }
  const { steps, ...header } = Object(document) as { steps?: unknown };
  if (!Array.isArray(steps)) throw new InputError(`${file} is not a certificate: it has no list of steps`);
  return {
    ...validated(validateHeader, header, `${file}: `),
    steps: steps.map((step, i) => validated(validateStep, step, `${file}: /steps/${i}`)),
  };
}
