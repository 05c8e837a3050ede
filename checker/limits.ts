/** Bounds on the input, so that a short file cannot ask for unbounded time or memory. */
import { LimitError, type Position } from './errors.ts';

export const LIMITS = {
  /** After decompression. A JavaScript string holds little more. */
  bytes: { most: 500_000_000, of: 'bytes in a file' },
  digits: { most: 20_000, of: 'digits in a numeral' },
  exponent: { most: 20_000, of: 'in the exponent of a numeral' },
  /** Definitions and `distinct` can stand for far more terms than are written. */
  terms: { most: 2_000_000, of: 'distinct terms' },
} as const;

export function checkLimit(name: keyof typeof LIMITS, amount: number, position?: Position): void {
  const { most, of } = LIMITS[name];
  if (amount > most) throw new LimitError(`past the limit of ${most} ${of}`, position);
}
