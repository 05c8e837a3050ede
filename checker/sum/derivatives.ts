import { cosh, exp, sinh, tanh } from '../arithmetic/exponential.ts';
import {
  add,
  intersect,
  neg,
  NON_NEGATIVE,
  ONE,
  power,
  reciprocal,
  sub,
  type Interval,
} from '../arithmetic/interval.ts';
import { sqrt } from '../arithmetic/powers.ts';
import { cos, sin, tan } from '../arithmetic/trigonometric.ts';
import type { Operator } from '../terms/term.ts';

type Derivative = (x: Interval, p: bigint) => Interval;

const asin: Derivative = (x, p) => reciprocal(sqrt(intersect(sub(ONE, power(x, 2n, p), p), NON_NEGATIVE), p));

/** Enclosures of f′ on an open interval inside the domain of f, where each of these functions is differentiable. */
export const DERIVATIVES: Readonly<Partial<Record<Operator, Derivative>>> = {
  sqrt: (x, p) => reciprocal(add(sqrt(x, p), sqrt(x, p), p)),
  exp,
  log: reciprocal,
  sin: cos,
  cos: (x, p) => neg(sin(x, p)),
  tan: (x, p) => add(ONE, power(tan(x, p), 2n, p), p),
  asin,
  acos: (x, p) => neg(asin(x, p)),
  atan: (x, p) => reciprocal(add(ONE, power(x, 2n, p), p)),
  sinh: cosh,
  cosh: sinh,
  tanh: (x, p) => sub(ONE, power(tanh(x, p), 2n, p), p),
};
