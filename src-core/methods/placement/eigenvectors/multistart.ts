/** Local minima of a measure over the eigenvectors, by limited-memory BFGS. */
import type { Context } from '../../../base/context';
import { minimize, type Minimum } from '../../../numerics/optimize/quasi-newton';
import type { EigenvectorMeasure } from './measures';
import { objectiveOf, resetLongVectors } from './objective';
import { withUnitVectors, type EigenvectorSpace } from './space';

/** Of each run; a few hundred are usual. */
const MAX_ITERATIONS = 3000;
/** The count is not known ahead, so the progress shows a run as half done after this many. */
const USUAL_ITERATIONS = 200;

/**
 * The lowest of the minima reached from the `starts`. The measure should be a logarithm: a run ends
 * where ten iterations gain less than `tolerance`. One that is cut short says so in `converged`.
 */
export function lowestMinimum(
  space: EigenvectorSpace,
  measure: EigenvectorMeasure,
  starts: Float64Array[],
  tolerance: number,
  progress: Context['progress'] = () => {},
): Minimum {
  const objective = objectiveOf(space, measure);
  const minima = starts.map((start, k) =>
    minimize(objective, withUnitVectors(space, start), {
      maxIterations: MAX_ITERATIONS,
      valueTolerance: tolerance,
      gradientTolerance: tolerance / 100,
      restartFrom: resetLongVectors(space),
      onIteration(iteration) {
        const done = iteration / (iteration + USUAL_ITERATIONS);
        progress((k + done) / starts.length);
      },
    }),
  );
  // Two infinite values differ by NaN, which counts as a tie.
  minima.sort((a, b) => a.value - b.value || 0);
  return minima[0];
}
