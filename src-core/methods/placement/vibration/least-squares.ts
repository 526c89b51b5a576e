/** Algorithm 2.1 of Anis, Abdelkader and Mostafa (2025): the Levenberg-Marquardt method on the poles' misfit. */
import type { Context } from '../../../base/context';
import { powerOfTwo } from '../../../linalg/balance';
import { scale, transpose } from '../../../linalg/matrix';
import { multiplyVector } from '../../../linalg/product';
import { norm } from '../../../linalg/vector';
import { levenbergMarquardt } from '../../../numerics/optimize/levenberg-marquardt';
import type { Fitting, Misfit } from './misfit';

export interface Stopping {
  tolerance: number;
  maxIterations: number;
}

export interface Fit {
  /** By columns. */
  gain: Float64Array;
  poleError: number;
  /** f at the start and after each iteration. */
  history: number[];
}

/** The range of |r|/|J|² in which the paper's damping β|r| neither freezes the iteration nor vanishes. Empirical. */
const STIFFNESS = [1, 1e5];

/** The model's own unit of gain, as in the paper, unless that is out of the range. */
function gainUnit({ residual, jacobian }: Misfit): number {
  const miss = norm(residual);
  const stiffness = miss * (miss / norm(multiplyVector(transpose(jacobian()), residual))) ** 2;
  return powerOfTwo(Math.sqrt(stiffness / Math.min(Math.max(stiffness, STIFFNESS[0]), STIFFNESS[1])));
}

export function fitByLevenbergMarquardt(
  fitting: Fitting,
  { tolerance, maxIterations }: Stopping,
  { random, progress }: Context,
): Fit {
  const start = fitting.start(random);
  const first = fitting.at(start);
  const unit = gainUnit(first);
  const origin = start.map((value) => value / unit);
  const { x, fit, history } = levenbergMarquardt(
    (point) => {
      const misfit = point === origin ? first : fitting.at(point.map((value) => value * unit));
      return {
        poleError: misfit.poleError,
        residual: misfit.residual,
        jacobian: () => scale(misfit.jacobian(), unit),
      };
    },
    origin,
    {
      maxIterations,
      isSolved: ({ poleError }) => poleError <= tolerance,
      onIteration: (iteration) => progress(iteration / (iteration + 8), `Iteration ${iteration}`),
    },
  );
  return {
    gain: x.map((value) => value * unit),
    poleError: fit.poleError,
    history,
  };
}
