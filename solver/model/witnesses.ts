import type Fraction from 'fraction.js';
import { checkCertificate } from '../../checker/check.ts';
import { FORMAT, VERSION, type Certificate, type ModelStep } from '../../checker/certificate/format.ts';
import { Rejection } from '../../checker/errors.ts';
import { PointEvaluation, type Point } from '../../checker/rules/point.ts';
import type { Answer } from '../outcome.ts';
import { rationalText } from '../proof/rational-text.ts';
import { TermNames } from '../proof/term-names.ts';
import type { Run } from '../run.ts';
import { precisionsFor } from './precisions.ts';

/** From worst to best. */
export const enum Grade {
  Nothing,
  DeltaSat,
  /** A solution, but only by the values that it gives to undefined terms. */
  SatByChoice,
  Sat,
}

/** Keeps the best point that has been confirmed in exact arithmetic. */
export class Witnesses {
  grade = Grade.Nothing;
  best: Answer | undefined;
  private precisions: number[] | undefined;

  constructor(private readonly run: Run) {}

  offer(point: Point): void {
    const { problem, options, tick } = this.run;
    const chooses = point.undefinedValues.size > 0;
    if (chooses && (options.undefinedReading === 'exclude' || this.grade >= Grade.SatByChoice)) return;
    try {
      for (const precision of (this.precisions ??= precisionsFor(problem.assertions))) {
        const evaluation = new PointEvaluation(problem.assertions, point, BigInt(precision), tick);
        if (!evaluation.firstUnproved(problem.assertions)) {
          return this.accept(chooses ? Grade.SatByChoice : Grade.Sat, point, precision);
        }
        const wantsDelta = !options.exact && this.grade === Grade.Nothing;
        if (wantsDelta && !evaluation.firstUnproved(problem.assertions, options.delta)) {
          this.accept(Grade.DeltaSat, point, precision, options.delta);
        }
        if (problem.assertions.some((assertion) => evaluation.truth(assertion) === false)) return;
      }
    } catch (error) {
      // The values for undefined terms do not fit the exact point.
      if (!(error instanceof Rejection)) throw error;
    }
  }

  private accept(grade: Grade, point: Point, precision: number, delta?: Fraction): void {
    const { problem, options, tick } = this.run;
    const terms = new TermNames();
    const step: ModelStep = { id: 1, rule: 'model', values: [], precision };
    for (const [variable, value] of point.values) {
      step.values.push([terms.index(variable), typeof value === 'boolean' ? value : rationalText(value)]);
    }
    for (const [term, value] of point.undefinedValues) {
      (step.undefinedValues ??= []).push([terms.index(term), rationalText(value)]);
    }
    const claim = delta ? 'delta-sat' : 'sat';
    const certificate: Certificate = {
      format: FORMAT,
      version: VERSION,
      claim,
      undefined: options.undefinedReading,
      ...(delta && { delta: rationalText(delta) }),
      terms: terms.entries,
      steps: [step],
    };
    if (options.check) {
      const { undefinedReading } = options;
      this.run.checking(() => checkCertificate(problem, certificate, { expect: claim, undefinedReading, tick }));
    }
    this.grade = grade;
    this.best = { answer: claim, certificate, model: { ...point, precision } };
  }
}
