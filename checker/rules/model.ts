import type Fraction from 'fraction.js';
import { DEFAULT_PRECISION, type ModelStep } from '../certificate/format.ts';
import { parseRational, type TermTable } from '../certificate/term-table.ts';
import { Rejection } from '../errors.ts';
import { checkExistence } from '../existence/existence.ts';
import { Trajectories } from '../flow/trajectories.ts';
import type { UndefinedReading } from '../problem.ts';
import { sketchTerm } from '../terms/print.ts';
import type { Term } from '../terms/term.ts';
import { PointEvaluation, type Point } from './point.ts';

export interface ModelClaim {
  /** As written: the evaluation itself gives an undefined term no value. */
  readonly assertions: readonly Term[];
  readonly undefinedReading: UndefinedReading;
  /** Absent for a true solution. */
  readonly delta?: Fraction;
}

/** Every assertion evaluates to true at the point. */
export function checkModel(step: ModelStep, table: TermTable, claim: ModelClaim, tick?: () => void): void {
  try {
    const point = readPoint(step, table);
    if (claim.undefinedReading === 'exclude' && point.undefinedValues.size > 0) {
      throw new Rejection('under --undefined exclude an undefined term has no value');
    }
    if (step.exists && claim.delta) throw new Rejection('delta-sat needs a rational point, not a box');
    const precision = BigInt(step.precision ?? DEFAULT_PRECISION);
    let solution = step.exists ? checkExistence(step.exists, point, table, precision, tick) : point;
    if (step.derived) {
      const trajectories = new Trajectories(solution, table, precision, tick);
      for (const entry of step.derived) trajectories.add(entry);
      solution = trajectories.point;
    }
    if (claim.delta && solution.box?.size) throw new Rejection('delta-sat needs a rational value for each variable');
    const evaluation = new PointEvaluation(claim.assertions, solution, precision, tick);
    const unproved = evaluation.firstUnproved(claim.assertions, claim.delta);
    if (!unproved) return;
    const found = evaluation.truth(unproved) === false ? 'is false' : 'cannot be decided';
    throw new Rejection(`the assertion ${sketchTerm(unproved)} ${found} at the point`);
  } catch (error) {
    throw error instanceof Rejection ? new Rejection(`step ${step.id}: ${error.message}`) : error;
  }
}

function readPoint(step: ModelStep, table: TermTable): Point {
  const values = new Map<Term, Fraction | boolean>();
  for (const [index, value] of step.values) {
    const variable = table.get(index, typeof value === 'boolean' ? 'Bool' : 'Real');
    if (variable.op !== 'variable') throw new Rejection(`${sketchTerm(variable)} is not a variable`);
    setOnce(values, variable, typeof value === 'boolean' ? value : parseRational(value));
  }
  const undefinedValues = new Map<Term, Fraction>();
  for (const [index, value] of step.undefinedValues ?? []) {
    setOnce(undefinedValues, table.get(index, 'Real'), parseRational(value));
  }
  return { values, undefinedValues };
}

function setOnce<V>(map: Map<Term, V>, term: Term, value: V): void {
  if (map.has(term)) throw new Rejection(`${sketchTerm(term)} is given two values`);
  map.set(term, value);
}
