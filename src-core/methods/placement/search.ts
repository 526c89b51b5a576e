/** Local minima over the eigenvectors, by limited-memory BFGS. */
import type { Context } from '../../base/context';
import { minimize, type Minimum } from '../../numerics/optimize/quasi-newton';
import { normalized, objectiveOf, resetLongVectors, type EigenvectorSpace, type Measure } from './eigenvector-space';

const MAX_ITERATIONS = 3000;

/** From each start to where ten iterations gain less than `tolerance` on a logarithmic measure. The lowest come first. */
export function searchFrom(
  space: EigenvectorSpace,
  measure: Measure,
  starts: Float64Array[],
  tolerance: number,
  progress: Context['progress'] = () => {},
): Minimum[] {
  const objective = objectiveOf(space, measure);
  const minima = starts.map((start, k) =>
    minimize(objective, normalized(space, start), {
      maxIterations: MAX_ITERATIONS,
      valueTolerance: tolerance,
      gradientTolerance: tolerance / 100,
      restartFrom: resetLongVectors(space),
      // The count is not known ahead; a few hundred iterations are usual.
      onIteration: (iteration) => progress((k + iteration / (iteration + 200)) / starts.length),
    }),
  );
  return minima.sort((a, b) => a.value - b.value || 0);
}
