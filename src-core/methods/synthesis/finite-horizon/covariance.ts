/** A time-varying Kalman filter's covariance and gain, from the solution of its `filterHorizon`. */
import { solve } from '../../../linalg/lu';
import { add, transpose } from '../../../linalg/matrix';
import { multiply, timesTranspose } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { costsAt, type HorizonProblem, type HorizonSolver } from './problem';
import type { ScaledHorizon } from './scaling';

export interface CovarianceHistory {
  times: Float64Array;
  P: Matrix[];
  L: Matrix[];
}

/** L' at the covariance P, where L is PC'R⁻¹ or, if sampled, PC'(R + CPC')⁻¹. The problem's B is C'. */
export function transposedFilterGain({ B, R, dt }: HorizonProblem, P: Matrix): Matrix {
  const C = transpose(B);
  const CP = multiply(C, P);
  return solve(dt ? add(R, timesTranspose(CP, C)) : R, CP);
}

/** In the model's own states. */
export function covarianceHistory(
  scaled: ScaledHorizon,
  solver: HorizonSolver,
  times: Float64Array,
): CovarianceHistory {
  const covariances = costsAt(solver, times);
  const gains = covariances.map((P) => transposedFilterGain(scaled.problem, P));
  return {
    times,
    P: covariances.map(scaled.modelCost),
    L: gains.map((gain) => transpose(scaled.modelGain(gain))),
  };
}
