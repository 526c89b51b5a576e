/** Algorithm 2.1 of Anis, Abdelkader and Mostafa (2025): the Levenberg-Marquardt method on the poles' misfit. */
import { powerOfTwo } from '../../../linalg/balance';
import { scale, transpose } from '../../../linalg/matrix';
import { multiplyVector } from '../../../linalg/product';
import { norm } from '../../../linalg/vector';
import { levenbergMarquardt } from '../../../numerics/optimize/levenberg-marquardt';
import type { Context } from '../../analysis';
import type { Fitting } from './misfit';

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

export function fitByLevenbergMarquardt(
  fitting: Fitting,
  { tolerance, maxIterations }: Stopping,
  { random, progress }: Context,
): Fit {
  const start = fitting.start(random);
  const first = fitting.at(start);
  // The paper's constants presume misses and gains of about 1, so both are measured in units of that size.
  const miss = powerOfTwo(norm(first.residual));
  const unit = powerOfTwo(miss ** 2 / norm(multiplyVector(transpose(first.jacobian()), first.residual)));
  const origin = start.map((value) => value / unit);
  const { x, fit, history } = levenbergMarquardt(
    (point) => {
      const misfit = point === origin ? first : fitting.at(point.map((value) => value * unit));
      return {
        poleError: misfit.poleError,
        residual: misfit.residual.map((value) => value / miss),
        jacobian: () => scale(misfit.jacobian(), unit / miss),
      };
    },
    origin,
    {
      maxIterations,
      isSolved: ({ poleError }) => poleError <= tolerance,
      onIteration: (iteration) => progress(iteration / (iteration + 8), `Iteration ${iteration}`),
    },
  );
  return { gain: x.map((value) => value * unit), poleError: fit.poleError, history: history.map((value) => value * miss ** 2) };
}
