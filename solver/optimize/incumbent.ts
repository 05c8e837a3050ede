/** The best solution so far, and the bound that would bring the bracket within the gap. */
import Fraction from 'fraction.js';
import type { Term } from '../../checker/terms/term.ts';
import { ONE } from '../algebra/polynomial.ts';
import { valueInModel } from '../model/value.ts';
import type { Answer, Model } from '../outcome.ts';

/** Any other cost is rounded up to a decimal. */
export const isShort = ({ d }: Fraction): boolean => d <= 1000n;

export class Incumbent {
  /** Ever better. */
  readonly models: Model[] = [];
  /** A short number that is at least the cost of the best model. */
  cost: Fraction | undefined;
  /** Its very cost, if that is known. */
  exact: Fraction | undefined;
  private most: Fraction | undefined;

  constructor(
    private readonly term: Term,
    private readonly gap: Fraction,
  ) {}

  get model(): Model | undefined {
    return this.models.at(-1);
  }

  /** The width that the bracket may have. */
  get allowed(): Fraction {
    return this.allowedAt(this.cost!);
  }

  /** To refute every cost below this is to reach the gap. */
  get target(): Fraction {
    return this.shortened(this.cost!.sub(this.allowed), this.allowed);
  }

  allowedAt(cost: Fraction): Fraction {
    return this.gap.mul(cost.abs().gt(1n) ? cost.abs() : ONE);
  }

  /** Keeps the answer's model, if it has one that is better. */
  offer(answer: Answer | undefined): void {
    if (answer?.answer !== 'sat') return;
    const value = valueInModel(this.term, answer.model, true);
    if (typeof value !== 'object') return;
    if (this.most?.lte(value.hi)) return;
    this.most = value.hi;
    this.exact = value.lo.equals(value.hi) ? value.hi : undefined;
    const short = this.exact && isShort(this.exact) ? this.exact : this.shortened(value.hi, this.allowedAt(value.hi));
    this.cost = this.cost?.lt(short) ? this.cost : short;
    this.models.push(answer.model);
  }

  /** Rounds up, to an integer if costs are, or else to a decimal place that is small beside the width. */
  shortened(cost: Fraction, { n, d }: Fraction): Fraction {
    if (this.term.isInteger) return cost.ceil();
    const unit = new Fraction(10n).pow(`${n}`.length - `${d}`.length - 2);
    return cost.div(unit).ceil().mul(unit);
  }
}
