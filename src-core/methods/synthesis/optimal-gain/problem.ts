/**
 * The problem that the regulator and its dual, the filter, both solve, in states that suit the
 * arithmetic.
 */
import { refuseOption } from '../../../base/errors';
import { diagonal, diagonalMatrix, scaleSides } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { maxAbs, reciprocals } from '../../../linalg/vector';
import {
  gainEquation,
  hamiltonianScales,
  roundedRegulator,
  scaleRegulator,
  withoutCrossTerm,
  type PreciseRegulator,
} from '../../../numerics/equations/regulator';
import * as precise from '../../../numerics/precise/matrix';
import type { Operand, PreciseMatrix } from '../../../numerics/precise/matrix';
import { isPositiveDefinite, requireDefiniteR } from '../definite';
import type { Wording } from '../wording';
import type { WorkingStates } from '../working-states';

export interface OptimalGainProblem {
  /** In working states, scaled. */
  regulator: PreciseRegulator;
  /**
   * Only for a sampled problem whose R is not definite: one whose R is, with the same gain and the
   * solution P - `offset`.
   */
  equivalent?: { regulator: PreciseRegulator; offset: Matrix };
  dt?: number;
  wording: Wording;
  /** XS, where Sx are the regulator's states. It takes a gain to the published states. */
  toPublished(X: Operand): PreciseMatrix;
  /** XS⁻¹. */
  fromPublished(X: Operand): PreciseMatrix;
}

/** S'PS, given the map from X to XS. */
export function congruent(P: Operand, change: (X: Operand) => PreciseMatrix): PreciseMatrix {
  return precise.symmetricPart(change(precise.transpose(change(P))));
}

export function refuseSampledWeight({ sampledWeight, whyDefinite }: Wording): never {
  refuseOption('R', `R, or at least ${sampledWeight}, must be positive definite: ${whyDefinite}`);
}

/** Adding the change of x'Xx over a step to the running cost leaves the gain alone, and adds B'XB to R. */
function withOffset(regulator: PreciseRegulator, X: Matrix): PreciseRegulator {
  const { A, Q } = regulator;
  const { weight, right } = gainEquation(regulator, X);
  const growth = precise.subtract(precise.multiply(precise.transpose(A), X, A), X);
  return { ...regulator, Q: precise.add(Q, growth), R: weight, N: precise.transpose(right) };
}

/** A positive diagonal of about the size of P's: each state's own weight, or else the largest. */
function offsetFor({ Q }: PreciseRegulator): Matrix {
  const largest = maxAbs(Q.high.data) || 1;
  return diagonalMatrix(diagonal(Q.high).map((weight) => Math.abs(weight) || largest));
}

function scaleColumns(X: Operand, factors: Float64Array): PreciseMatrix {
  return precise.mapParts(X, (part) => scaleSides(null, part, factors));
}

/** Scales a regulator that is `given` in the working states. Refuses an R that is too far from definite. */
export function scaledProblem(
  given: PreciseRegulator,
  dt: number | undefined,
  wording: Wording,
  states?: WorkingStates,
): OptimalGainProblem {
  if (!dt) requireDefiniteR(given.R.high, wording);
  const offset = isPositiveDefinite(given.R.high) ? undefined : offsetFor(given);
  const definite = offset ? withOffset(given, offset) : given;
  if (!isPositiveDefinite(definite.R.high)) refuseSampledWeight(wording);

  const { A, G, Q } = withoutCrossTerm(roundedRegulator(definite));
  const scales = hamiltonianScales(A, G, Q);
  const inverses = reciprocals(scales);
  return {
    regulator: scaleRegulator(given, scales),
    equivalent: offset && {
      regulator: scaleRegulator(definite, scales),
      offset: scaleSides(scales, offset, scales),
    },
    dt,
    wording,
    toPublished(X) {
      const unscaled = scaleColumns(X, inverses);
      return states ? precise.multiply(unscaled, states.fromGiven) : unscaled;
    },
    fromPublished(X) {
      const working = states ? precise.multiply(X, states.toGiven) : X;
      return scaleColumns(working, scales);
    },
  };
}
