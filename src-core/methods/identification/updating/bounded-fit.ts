/**
 * Minimises ½ Σ (ωᵢ/measuredᵢ - 1)² within bounds by damped Gauss-Newton. A parameter that the gradient presses against
 * its bound is held there. With more parameters than frequencies each step is the shortest in the scaled parameters.
 */
import { scaleSides, transpose } from '../../../linalg/matrix';
import { multiplyVector } from '../../../linalg/product';
import { twoNorm } from '../../../linalg/svd';
import { dot, maxAbs } from '../../../linalg/vector';
import { dampedStep } from '../../../numerics/optimize/damped-step';
import type { Solution } from './frequencies';

/** Damping, relative to the Jacobian's norm squared: at first, at least, and at least after a rise. */
const FIRST_DAMPING = 1e-3;
const MIN_DAMPING = 1e-16;
const DAMPING_AFTER_RISE = 1e-8;
/** Converged when a step changes no stiffness by this share, or promises to lower the objective by less than this share. */
const SHORT_STEP = 1e-10;
const MIN_GAIN = 1e-12;

export interface BoundedProblem {
  solve(p: Float64Array): Solution | null;
  measured: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  /** The size of each parameter that changes its part of K by about 100 %. */
  scales: Float64Array;
}

export interface BoundedFit extends Solution {
  parameters: Float64Array;
  history: number[];
  converged: boolean;
}

/** `shouldStop` sees the fit before each step, and may end it there, unconverged. */
export function fitWithinBounds(
  { solve, measured, lower, upper, scales }: BoundedProblem,
  start: Solution & { parameters: Float64Array },
  maxIterations: number,
  shouldStop: (fit: BoundedFit) => boolean = () => false,
): BoundedFit {
  const residualOf = ({ frequencies }: Solution): Float64Array =>
    frequencies.map((omega, i) => omega / measured[i] - 1);
  const halfSquare = (r: Float64Array): number => dot(r, r) / 2;
  const weights = measured.map((omega) => 1 / omega);
  const history = [halfSquare(residualOf(start))];
  let current = start;
  let mu = FIRST_DAMPING;
  while (history.length <= maxIterations && !shouldStop({ ...current, history, converged: false })) {
    const p = current.parameters;
    const r = residualOf(current);
    const objective = history.at(-1)!;
    const gradient = multiplyVector(transpose(scaleSides(weights, current.sensitivity, null)), r);
    const free = scales.map((scale, j) =>
      (p[j] <= lower[j] && gradient[j] > 0) || (p[j] >= upper[j] && gradient[j] < 0) ? 0 : scale,
    );
    const J = scaleSides(weights, current.sensitivity, free);
    const size = twoNorm(J) ** 2;
    if (size === 0) return { ...current, history, converged: true };
    for (; ; mu = Math.max(10 * mu, DAMPING_AFTER_RISE)) {
      const step = dampedStep(J, r, mu * size);
      const gain = -dot(r, multiplyVector(J, step));
      if (!(maxAbs(step) > SHORT_STEP && gain > MIN_GAIN * objective)) return { ...current, history, converged: true };
      const parameters = p.map((value, j) => Math.min(upper[j], Math.max(lower[j], value + free[j] * step[j])));
      const next = solve(parameters);
      if (!next || halfSquare(residualOf(next)) >= objective) continue;
      current = { ...next, parameters };
      history.push(halfSquare(residualOf(next)));
      mu = Math.max(mu / 10, MIN_DAMPING);
      break;
    }
  }
  return { ...current, history, converged: false };
}
