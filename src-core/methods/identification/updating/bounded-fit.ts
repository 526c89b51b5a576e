/** One fit of the parameters to the measured frequencies, from one start. */
import { scaleSides, transpose } from '../../../linalg/matrix';
import { multiplyVector } from '../../../linalg/product';
import { twoNorm } from '../../../linalg/svd';
import { dot, maxAbs } from '../../../linalg/vector';
import { dampedStep } from '../../../numerics/optimize/damped-step';
import { frequencyErrors, matchedModesAt, type MatchedModes } from './frequencies';
import type { UpdateProblem } from './problem';

/** Damping, relative to the Jacobian's norm squared: at first, at least, and at least after a rise. */
const FIRST_DAMPING = 1e-3;
const MIN_DAMPING = 1e-16;
const DAMPING_AFTER_RISE = 1e-8;
/** Converged when a step changes no stiffness by this share, or promises to lower the objective by less than this share. */
const SHORT_STEP = 1e-10;
const MIN_GAIN = 1e-12;

export interface FrequencyFit extends MatchedModes {
  /** ½ Σ (ωᵢ/measuredᵢ - 1)². */
  objective: number;
  /** The objective at the start and after each step. */
  history: number[];
  converged: boolean;
}

export interface FitControl {
  maxIterations: number;
  /** Sees the fit before each step, and may end it there, unconverged. */
  shouldStop?(parameters: Float64Array, objective: number): boolean;
  onIteration?(iteration: number): void;
}

export function fitWithinBounds(problem: UpdateProblem, start: MatchedModes, control: FitControl): FrequencyFit {
  const { measured, lower, upper, scales } = problem;
  const residualOf = ({ frequencies }: MatchedModes): Float64Array => frequencyErrors(frequencies, measured);
  const halfSquare = (r: Float64Array): number => dot(r, r) / 2;
  const weights = measured.map((omega) => 1 / omega);
  const history = [halfSquare(residualOf(start))];
  let current = start;
  let mu = FIRST_DAMPING;
  const finish = (converged: boolean): FrequencyFit => ({ ...current, objective: history.at(-1)!, history, converged });
  while (history.length <= control.maxIterations && !control.shouldStop?.(current.parameters, history.at(-1)!)) {
    const p = current.parameters;
    const r = residualOf(current);
    const objective = history.at(-1)!;
    const gradient = multiplyVector(transpose(scaleSides(weights, current.sensitivity, null)), r);
    const free = scales.map((scale, j) =>
      (p[j] <= lower[j] && gradient[j] > 0) || (p[j] >= upper[j] && gradient[j] < 0) ? 0 : scale,
    );
    const J = scaleSides(weights, current.sensitivity, free);
    const size = twoNorm(J) ** 2;
    if (size === 0) return finish(true);
    for (; ; mu = Math.max(10 * mu, DAMPING_AFTER_RISE)) {
      const step = dampedStep(J, r, mu * size);
      const gain = -dot(r, multiplyVector(J, step));
      if (!(maxAbs(step) > SHORT_STEP && gain > MIN_GAIN * objective)) return finish(true);
      const parameters = p.map((value, j) => Math.min(upper[j], Math.max(lower[j], value + free[j] * step[j])));
      const next = matchedModesAt(problem, parameters);
      if (!next || halfSquare(residualOf(next)) >= objective) continue;
      current = next;
      history.push(halfSquare(residualOf(next)));
      control.onIteration?.(history.length - 1);
      mu = Math.max(mu / 10, MIN_DAMPING);
      break;
    }
  }
  return finish(false);
}
