/**
 * Minimises ν² = Σ δⱼcⱼ², a weighted mean of the poles' squared condition numbers, by Davidon, Fletcher and Powell's method.
 *
 * Sun, "On numerical methods for robust pole assignment in control system design", 1987, Method I; also El-Attar's method.
 * The gradient comes from one LU, where the papers take an SVD for each pole: O(n³ + n²m²) an iteration.
 */
import type { Stage } from '../../../analyses/control/place-poles/stages';
import type { Context } from '../../../base/context';
import { dot, maxAbs, type Vector } from '../../../linalg/vector';
import { minimize } from '../../../numerics/optimize/quasi-newton';
import type { Iteration } from '../closed-loop';
import { objectiveOf, resetLongVectors, type EigenvectorSpace, type Measure } from '../eigenvector-space';
import { weightedConditions } from '../measures';
import { repairStart } from './start';

export interface DescentOptions {
  /** dⱼ in the order of the poles. */
  weights?: Vector;
  tolerance?: number;
  maxIterations?: number;
}

/** ν², with δ = d²/Σd². */
export function squaredConditions({ subspaces }: EigenvectorSpace, weights?: Vector): Measure {
  const d = subspaces.flatMap(({ members }) => members.map((j) => (weights ? weights[j] / maxAbs(weights) : 1)));
  const total = dot(d, d);
  return weightedConditions(d.map((weight) => weight ** 2 / total));
}

export function descendByDfp(
  space: EigenvectorSpace,
  start: Float64Array,
  { weights, tolerance = 1e-6, maxIterations = 3000 }: DescentOptions,
  { random, progress }: Context,
  stages: Stage[] = [],
): Iteration & { w: Float64Array } {
  const objective = objectiveOf(space, squaredConditions(space, weights));
  const { x, history, iterations, converged } = minimize(objective, repairStart(space, start, random, stages), {
    update: 'dfp',
    stepTolerance: tolerance,
    maxIterations,
    restartFrom: resetLongVectors(space),
    onIteration: (iteration) => progress(iteration / maxIterations, `Iteration ${iteration}`),
  });
  return { w: x, history: history.map(Math.sqrt), iterations, converged };
}
