/**
 * The least gain that moves the chosen modes and vanishes on all others, so that nothing spills over. The problem holds
 * the moved modes alone; what freedom several inputs leave goes into the gain's Frobenius norm in the model's own units.
 */
import type { Context } from '../../../base/context';
import { transpose } from '../../../linalg/matrix';
import { triangularFactor } from '../../../linalg/qr';
import type { Matrix } from '../../../linalg/types';
import { vectorOf } from '../../../linalg/vector';
import { placeDirectly } from '../direct';
import { eigenvectorSpace, gainOf, randomPoint } from '../eigenvector-space';
import { logarithmOf, squaredGain, sumOf, weightedConditions } from '../measures';
import { admitsEigenvectors } from '../poles';
import { frameOf, modelGain, withLeastInputs, type Problem } from '../problem';
import { searchFrom } from '../search';

/**
 * The weight of the conditioning beside the gain. It raises the least gain by parts in a million, and keeps repeated
 * poles from merging their eigenvectors, where the least gain would take them.
 */
const CONDITIONING = 1e-3;

const startCount = (order: number): number => (order <= 40 ? 12 : 2);

function leastGain(problem: Problem, { random, progress }: Context): Matrix | null {
  const space = eigenvectorSpace(problem);
  const measure = sumOf(
    logarithmOf(squaredGain(triangularFactor(problem.inputs), transpose(frameOf(problem).R))),
    logarithmOf(weightedConditions(vectorOf(space.order, () => 1)), CONDITIONING),
  );
  const starts = Array.from({ length: startCount(space.order) }, () => randomPoint(space, random));
  const [best] = searchFrom(space, measure, starts, 1e-5, (done) => progress(done, 'Seeking the least gain'));
  return gainOf(space, best.x);
}

export function modalGain(given: Problem, context: Context): Matrix {
  const problem = withLeastInputs(given);
  const hasChoice = problem.B.cols > 1 && admitsEigenvectors(problem.poles, problem.blockSizes);
  return modelGain(problem, (hasChoice && leastGain(problem, context)) || placeDirectly(problem).G);
}
