import type Fraction from 'fraction.js';
import type { Certificate } from '../checker/certificate/format.ts';
import type { UndefinedReading } from '../checker/problem.ts';
import type { Point } from '../checker/rules/point.ts';
import type { Term } from '../checker/terms/term.ts';
import type { Checkpoint } from './checkpoint/checkpoint.ts';
import type { Cluster } from './cluster/cluster.ts';
import type { Optimum } from './library/types.ts';
import type { Derivation } from './model/derivation.ts';
import type { SolutionBox } from './model/solution-box.ts';

/** `auto` schedules all methods. `simplex` is `icp` with linear reasoning; `algebra` has no boxes. */
export const STRATEGIES = ['auto', 'icp', 'simplex', 'algebra', 'linearize'] as const;
export type Strategy = (typeof STRATEGIES)[number];

export interface SolveOptions {
  /** How far a comparison may miss in a `delta-sat` answer. */
  readonly delta: Fraction;
  /** Never answer `delta-sat`. */
  readonly exact: boolean;
  readonly undefinedReading: UndefinedReading;
  /** Pass the certificate through the checker before answering. */
  readonly check: boolean;
  /** When to give up, on the clock of `performance.now()`; `Infinity` for never. */
  readonly deadline: number;
  /** Stops the search, with the answer `unknown`. */
  readonly signal?: AbortSignal;
  /** How many threads a slow problem may use; 1 unless stated. With 1, a problem always gets the same certificate. */
  readonly jobs?: number;
  /** If a solution is given as a box, narrow its sides to this many decimal places. */
  readonly digits?: number;
  /** How wide the bracket of an optimum may be, absolutely or relatively; `DEFAULT_GAP` unless stated. */
  readonly gap?: Fraction;
  /** `auto` unless stated. */
  readonly strategy?: Strategy;
  /** Whether a new term may be built from all of these terms. Interpolation keeps the sides apart with it. */
  readonly mayCombine?: (terms: readonly Term[]) => boolean;
  /** Where boxes and lemmas are saved, and taken from. */
  readonly checkpoint?: Checkpoint;
  /** Workers on other machines. */
  readonly cluster?: Cluster;
  /** Called some dozens of times a second. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface Progress {
  readonly phase: 'search' | 'check';
  /** From 0 to 1: how much of the case in hand is refuted, by volume, or how much of the proof is checked. */
  readonly share: number | undefined;
  readonly boxes: number;
  readonly seconds: number;
  /** In an optimisation: the ends that are proved so far. */
  readonly bracket?: readonly [lower: number, upper: number];
}

/** A value for every declared constant, and for the applications outside their domain that the answer relies on. */
export interface Model extends Point {
  /** The precision at which the checker confirms it. */
  readonly precision: number;
  /** If the solution is not given exactly: how the checker found that `box` holds it. */
  readonly solutionBox?: SolutionBox;
  /** How the checker came by the trajectories, and by the values that follow from them. */
  readonly derivations?: readonly Derivation[];
}

export interface Statistics {
  searchSeconds: number;
  checkSeconds: number;
  /** Boxes that the search examined. */
  boxes: number;
  /** Conflicts of the Boolean search. */
  conflicts: number;
  /** Leaves of the certificate. */
  leaves: number;
  /** Leaves that the checker refused and the solver proved again. */
  repairs: number;
}

export type { Optimum };

export type Answer =
  /** `core` holds the assertions and assumptions that the proof uses. */
  | { readonly answer: 'unsat'; readonly certificate: Certificate; readonly core: ReadonlySet<Term> }
  | {
      readonly answer: 'sat' | 'delta-sat';
      readonly certificate: Certificate;
      readonly model: Model;
      readonly optimum?: Optimum;
    }
  | { readonly answer: 'unknown'; readonly reason: string };

export type Outcome = Answer & { readonly statistics: Statistics };
