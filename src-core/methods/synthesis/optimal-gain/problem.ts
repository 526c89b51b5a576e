/** The problem that the regulator and its dual, the filter, both solve, in states that suit the arithmetic. */
import { isPositiveDefinite, requirePositiveDefinite } from '../../../analyses/shared/weights';
import { refuseOption } from '../../../base/errors';
import * as dense from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { maxAbs } from '../../../linalg/vector';
import { stateScales, withoutCrossTerm } from '../../../numerics/equations/riccati';
import {
  gainEquation,
  roundedRegulator,
  scaleRegulator,
  type PreciseRegulator,
} from '../../../numerics/equations/riccati-newton';
import * as precise from '../../../numerics/precise/matrix';
import type { Operand, PreciseMatrix } from '../../../numerics/precise/matrix';

/** The same refusals and warnings in the regulator's words or in the filter's. */
export interface Wording {
  singularWeight: string;
  /** The matrix that must be definite in discrete time. */
  sampledWeight: string;
  /** What follows if the weights are indefinite. */
  indefinite: string;
  unreached(mode: string): string;
  unweighted(mode: string): string;
}

/** The published states x and the working states ξ, if they differ: x = `toGiven` ξ. */
export interface Basis {
  toGiven: Matrix;
  fromGiven: Matrix;
}

export interface Problem {
  /** In working states, scaled. */
  regulator: PreciseRegulator;
  /**
   * Only for a sampled problem whose R is not definite: one whose R is, with the same gain and the solution P - `offset`.
   */
  standIn?: { regulator: PreciseRegulator; offset: Matrix };
  dt?: number;
  words: Wording;
  /** XS and XS⁻¹, where Sx are the regulator's states. The first takes a gain to the published states. */
  toPublished(X: Operand): PreciseMatrix;
  fromPublished(X: Operand): PreciseMatrix;
}

/** S'PS, given X ↦ XS. */
export function congruent(P: Operand, change: (X: Operand) => PreciseMatrix): PreciseMatrix {
  return precise.symmetricPart(change(precise.transpose(change(P))));
}

export function refuseSampledWeight({ sampledWeight, singularWeight }: Wording): never {
  refuseOption('R', `R, or at least ${sampledWeight}, must be positive definite: ${singularWeight}`);
}

/** Adding the change of x'Xx over a step to the running cost leaves the gain alone, and adds B'XB to R. */
function withOffset(problem: PreciseRegulator, X: Matrix): PreciseRegulator {
  const { A, Q } = problem;
  const { weight, pull } = gainEquation(problem, X);
  const growth = precise.subtract(precise.multiply(precise.transpose(A), X, A), X);
  return { ...problem, Q: precise.add(Q, growth), R: weight, N: precise.transpose(pull) };
}

/** A positive diagonal of about the size of P's: each state's own weight, or else the largest. */
function offsetFor({ Q }: PreciseRegulator): Matrix {
  const largest = maxAbs(Q.high.data) || 1;
  return dense.diagonalMatrix(dense.diagonal(Q.high).map((weight) => Math.abs(weight) || largest));
}

export function poseProblem(given: PreciseRegulator, dt: number | undefined, words: Wording, basis?: Basis): Problem {
  if (!dt) requirePositiveDefinite('R', given.R.high, words.singularWeight);
  const offset = isPositiveDefinite(given.R.high) ? undefined : offsetFor(given);
  const definite = offset ? withOffset(given, offset) : given;
  if (!isPositiveDefinite(definite.R.high)) refuseSampledWeight(words);
  const { A, G, Q } = withoutCrossTerm(roundedRegulator(definite));
  const scales = stateScales(A, G, Q);
  const inverses = scales.map((scale) => 1 / scale);
  const scaleColumns = (X: Operand, factors: Float64Array): PreciseMatrix =>
    precise.mapParts(X, (part) => dense.scaleSides(null, part, factors));
  return {
    regulator: scaleRegulator(given, scales),
    standIn: offset && {
      regulator: scaleRegulator(definite, scales),
      offset: dense.scaleSides(scales, offset, scales),
    },
    dt,
    words,
    toPublished(X) {
      const unscaled = scaleColumns(X, inverses);
      return basis ? precise.multiply(unscaled, basis.fromGiven) : unscaled;
    },
    fromPublished: (X) => scaleColumns(basis ? precise.multiply(X, basis.toGiven) : X, scales),
  };
}
