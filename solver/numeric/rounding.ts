/** Directed rounding on top of round-to-nearest. A result that is exact is left as it is. */

const ULP = 2 ** -52;
const SPLITTER = 2 ** 27 + 1;
/** Outside this range the error of a product cannot be computed exactly. */
const SMALLEST_SPLIT = 1e-280;
const LARGEST_SPLIT = 1e280;

/** A double below `x`, by `ulps` units in the last place or a little more. */
export function below(x: number, ulps = 1): number {
  return x === Infinity ? Number.MAX_VALUE : x - Math.abs(x) * ULP * ulps - Number.MIN_VALUE;
}

export function above(x: number, ulps = 1): number {
  return -below(-x, ulps);
}

export function addDown(a: number, b: number): number {
  const sum = a + b;
  const bPart = sum - a;
  // The error is NaN for an infinite sum, which `below` handles.
  return a - (sum - bPart) + (b - bPart) >= 0 ? sum : below(sum);
}

export function addUp(a: number, b: number): number {
  return -addDown(-a, -b);
}

/** a·b − product, exactly (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aScaled = SPLITTER * a;
  const aHigh = aScaled - (aScaled - a);
  const bScaled = SPLITTER * b;
  const bHigh = bScaled - (bScaled - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** Zero times infinity is zero, as it is for the ends of intervals. */
export function mulDown(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const product = a * b;
  const size = Math.abs(product);
  if (size > SMALLEST_SPLIT && size < LARGEST_SPLIT && productError(a, b, product) >= 0) return product;
  return a > 0 === b > 0 ? Math.max(below(product), 0) : below(product);
}

export function mulUp(a: number, b: number): number {
  return -mulDown(-a, b);
}

/** Precondition: `b` is positive and finite. */
export function divDown(a: number, b: number): number {
  const quotient = a / b;
  return mulUp(quotient, b) <= a ? quotient : below(quotient);
}

export function divUp(a: number, b: number): number {
  return -divDown(-a, b);
}
