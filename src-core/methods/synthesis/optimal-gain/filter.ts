/**
 * The steady Kalman filter of a model, posed for `optimalGain` as the regulator of (A', C'). That
 * regulator's gain is L', and its cost matrix is the covariance of the estimate's error.
 */
import { factorLU } from '../../../linalg/lu';
import { diagonal, scaleSides, transpose } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { maxAbs, reciprocals } from '../../../linalg/vector';
import type { Model } from '../../../models/model';
import { gainEquation, preciseRegulator, type PreciseRegulator } from '../../../numerics/equations/regulator';
import { costScales } from '../../../numerics/equations/riccati-newton';
import * as precise from '../../../numerics/precise/matrix';
import type { PreciseMatrix } from '../../../numerics/precise/matrix';
import { preciseForm } from '../../dynamics/realization/precise-form';
import { FILTER_WORDING } from '../wording';
import { dualWorkingStates } from '../working-states';
import { scaledProblem, type OptimalGainProblem } from './problem';

/** The process noise w enters as Gw, and v is added to the output. */
interface NoiseModel {
  /** In the published states. Without it, w enters through B. */
  G?: Matrix;
  /** The covariances of w, of v, and of w with v. */
  Q: Matrix;
  R: Matrix;
  N: Matrix;
}

/** G in the working states of `preciseForm`. */
export function noiseInput(model: Model, G: Matrix | undefined): PreciseMatrix {
  const { B, inSections, fromStandard } = preciseForm(model);
  if (!G) return B;
  return inSections ? precise.multiply(fromStandard(), G) : precise.of(G);
}

export function filterProblem(model: Model, noise: NoiseModel): OptimalGainProblem {
  const { A, system } = preciseForm(model);
  const G = noiseInput(model, noise.G);
  const regulator = preciseRegulator({
    A: precise.transpose(A),
    B: transpose(system.C),
    Q: precise.multiply(G, noise.Q, precise.transpose(G)),
    R: noise.R,
    N: precise.multiply(G, noise.N),
    sampled: Boolean(system.dt),
  });
  return scaledProblem(regulator, system.dt, FILTER_WORDING, dualWorkingStates(model));
}

/** The innovation's covariance CPC' + R, and CP, which is its covariance with the estimate's error. */
function innovationOf(regulator: PreciseRegulator, P: PreciseMatrix): { S: PreciseMatrix; CP: PreciseMatrix } {
  return {
    S: gainEquation(regulator, P).weight,
    CP: precise.multiply(precise.transpose(regulator.B), P),
  };
}

/**
 * A sampled filter's gain M = PC'(CPC' + R)⁻¹ on the present measurement. P is in the regulator's
 * states.
 */
export function updateGainFor({ regulator, toPublished }: OptimalGainProblem, P: PreciseMatrix): Matrix {
  const { S, CP } = innovationOf(regulator, P);
  const transposedGain = precise.refineSolution(S, CP, factorLU(S.high).solve);
  return transpose(toPublished(transposedGain).high);
}

/**
 * The share of the correlation between error and innovation that the update by M leaves. The best M
 * leaves none.
 */
export function correlationLeft({ regulator, fromPublished }: OptimalGainProblem, M: Matrix, P: PreciseMatrix): number {
  const { S, CP } = innovationOf(regulator, P);
  const left = precise.subtract(CP, precise.multiply(S, fromPublished(transpose(M))));
  const outputScales = diagonal(S.high).map((variance) => 1 / Math.sqrt(Math.abs(variance)));
  const stateScales = reciprocals(costScales(P.high));
  const size = ({ high }: PreciseMatrix): number => maxAbs(scaleSides(outputScales, high, stateScales).data);
  return size(left) === 0 ? 0 : size(left) / size(CP);
}
