/**
 * Fits all poles by the Levenberg-Marquardt method, from the `start` of the fitting.
 *
 * Returns a local minimum of the misfit. It stops when the pole error is within the tolerance, when
 * it stalls, or after `maxIterations`; the caller judges `poleError`.
 *
 * Anis, Abdelkader and Mostafa, "Optimization methods for the quadratic eigenvalue assignment
 * problem with bounded feedback controller", 2025, Algorithm 2.1. O(mn³) an iteration.
 */
import type { Context } from '../../../base/context';
import { powerOfTwo } from '../../../linalg/balance';
import { scale, transpose } from '../../../linalg/matrix';
import { multiplyVector } from '../../../linalg/product';
import { norm } from '../../../linalg/vector';
import { levenbergMarquardt, type Residuals } from '../../../numerics/optimize/levenberg-marquardt';
import type { FittedGain, PoleFitting, PoleMisfit } from './misfit';
import type { FitLimits } from './settings';

/**
 * The range of |r|/|J|² in which the paper's damping β|r| neither freezes the iteration nor
 * vanishes. Empirical.
 */
const DAMPING_RANGE = { min: 1, max: 1e5 };

/** The model's own unit of gain, as in the paper, unless that is out of the range. */
function gainUnit({ residual, jacobian }: PoleMisfit): number {
  const miss = norm(residual);
  const slope = norm(multiplyVector(transpose(jacobian()), residual));
  const damping = miss * (miss / slope) ** 2;
  const inRange = Math.min(Math.max(damping, DAMPING_RANGE.min), DAMPING_RANGE.max);
  return powerOfTwo(Math.sqrt(damping / inRange));
}

export function fitByLevenbergMarquardt(
  fitting: PoleFitting,
  { tolerance, maxIterations }: FitLimits,
  { random, progress }: Context,
): FittedGain {
  const start = fitting.start(random);
  const first = fitting.at(start);
  const unit = gainUnit(first);
  const gainAt = (point: Float64Array): Float64Array => point.map((value) => value * unit);
  const origin = start.map((value) => value / unit);

  function misfitAt(point: Float64Array): Residuals & { poleError: number } {
    const { poleError, residual, jacobian } = point === origin ? first : fitting.at(gainAt(point));
    return { poleError, residual, jacobian: () => scale(jacobian(), unit) };
  }

  const { x, fit, history } = levenbergMarquardt(misfitAt, origin, {
    maxIterations,
    isSolved: ({ poleError }) => poleError <= tolerance,
    onIteration: (iteration) => progress(iteration / (iteration + 8), `Iteration ${iteration}`),
  });
  return { gain: gainAt(x), poleError: fit.poleError, history };
}
