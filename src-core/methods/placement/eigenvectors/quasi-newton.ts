/**
 * Sun's Method I, which is also El-Attar's: minimises ν² = Σ δⱼcⱼ², a weighted mean of the poles'
 * squared condition numbers, by Davidon, Fletcher and Powell's method.
 *
 * Needs a start of independent vectors (see `repairStart`). Returns a local minimum, with ν after
 * each iteration. It stops when the unit vectors move by less than `tolerance`, or else after
 * `maxIterations` with `converged` false; the poles are placed either way.
 *
 * Sun, "On numerical methods for robust pole assignment in control system design", 1987; El-Attar,
 * "On the solution of the inverse eigenproblem". The gradient comes from one LU, where the papers
 * take an SVD for each pole: O(n³ + n²m²) an iteration.
 */
import type { Context } from '../../../base/context';
import type { Vector } from '../../../linalg/vector';
import { minimize } from '../../../numerics/optimize/quasi-newton';
import { meanSquaredCondition } from './measures';
import { objectiveOf, resetLongVectors } from './objective';
import type { ChosenEigenvectors, EigenvectorSpace } from './space';

interface DfpSettings {
  /** dⱼ in the order of the poles. */
  weights?: Vector;
  tolerance?: number;
  maxIterations?: number;
}

export function descendByDfp(
  space: EigenvectorSpace,
  start: Float64Array,
  { weights, tolerance = 1e-6, maxIterations = 3000 }: DfpSettings,
  progress: Context['progress'],
): ChosenEigenvectors {
  const objective = objectiveOf(space, meanSquaredCondition(space, weights));
  const { x, history, iterations, converged } = minimize(objective, start, {
    update: 'dfp',
    stepTolerance: tolerance,
    maxIterations,
    restartFrom: resetLongVectors(space),
    onIteration: (iteration) => progress(iteration / maxIterations, `Iteration ${iteration}`),
  });
  return { w: x, history: history.map(Math.sqrt), iterations, converged };
}
