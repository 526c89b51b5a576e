/**
 * The least gain that moves the chosen modes and vanishes on all others, so that nothing spills
 * over.
 *
 * Needs the problem of the moved modes alone. Returns the gain in the model's states and inputs.
 * What freedom several inputs leave goes into its Frobenius norm, by a local search over the
 * eigenvectors from random starts. Where there is no freedom, or the search ends at dependent
 * vectors, a direct method gives the gain. O(k³) an iteration for k moved poles.
 */
import type { Context } from '../../../base/context';
import { transpose } from '../../../linalg/matrix';
import { triangularFactor } from '../../../linalg/qr';
import type { Matrix } from '../../../linalg/types';
import { indices, vectorOf } from '../../../linalg/vector';
import { placeDirectly } from '../deflation/direct';
import { logarithmOf, squaredGain, sumOfMeasures, weightedConditions } from '../eigenvectors/measures';
import { lowestMinimum } from '../eigenvectors/multistart';
import { eigenvectorSpace, gainAt, randomPoint } from '../eigenvectors/space';
import { admitsEigenvectors } from '../poles';
import { modelGain, orthonormalFrame, withLeastInputs, type PlacementProblem } from '../problem';

/**
 * The weight of the conditioning beside the gain. It raises the least gain by parts in a million,
 * and keeps repeated poles from merging their eigenvectors, where the least gain would take them.
 */
const CONDITIONING_WEIGHT = 1e-3;
/** On the logarithm of the squared gain. */
const TOLERANCE = 1e-5;

/** A search on many poles is too slow to repeat often. */
const startCount = (order: number): number => (order <= 40 ? 12 : 2);

function leastGain(problem: PlacementProblem, { random, progress }: Context): Matrix | null {
  const space = eigenvectorSpace(problem);
  const gain = squaredGain(triangularFactor(problem.inputs), transpose(orthonormalFrame(problem).R));
  const conditions = weightedConditions(vectorOf(space.order, () => 1));
  const measure = sumOfMeasures(logarithmOf(gain), logarithmOf(conditions, CONDITIONING_WEIGHT));
  const starts = indices(startCount(space.order)).map(() => randomPoint(space, random));
  const report = (done: number): void => progress(done, 'Seeking the least gain');
  return gainAt(space, lowestMinimum(space, measure, starts, TOLERANCE, report).x);
}

export function modalGain(given: PlacementProblem, context: Context): Matrix {
  const problem = withLeastInputs(given);
  const hasChoice = problem.B.cols > 1 && admitsEigenvectors(problem.poles, problem.blockSizes);
  const least = hasChoice ? leastGain(problem, context) : null;
  return modelGain(problem, least ?? placeDirectly(problem).G);
}
