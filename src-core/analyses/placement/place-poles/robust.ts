/**
 * What `auto` does with several inputs: Sun's measure from several starts, since its minima are local, and then a polish
 * that trades a little κ_F for much κ₂.
 */
import type { Matrix } from '../../../linalg/types';
import type { Vector } from '../../../linalg/vector';
import type { Context } from '../../analysis';
import type { Iteration } from '../closed-loop';
import { randomPoint, type EigenvectorSpace } from '../eigenvector-space';
import { blendedCondition, logarithmOf, squaredGain, sumOf } from '../measures';
import { searchFrom } from '../search';
import { squaredConditions } from './quasi-newton';

export interface RobustOptions {
  weights?: Vector;
  /**
   * When poles are kept: the matrix that takes the gain to its push on the whole plant, relative to the poles' size. That
   * push tilts the new eigenvectors towards the kept ones, which the moved poles' own conditioning does not see.
   */
  coupling?: Matrix;
}

/** The weight of log κ₆₄ beside log κ_F. Like the counts and tolerances below, it was tuned on random plants. */
const POLISH_WEIGHT = 0.25;

const startCount = (order: number): number => (order <= 12 ? 12 : order <= 30 ? 3 : 1);

export function searchRobustly(
  space: EigenvectorSpace,
  start: Float64Array,
  { weights, coupling }: RobustOptions,
  { random, progress }: Context,
): Iteration & { w: Float64Array } {
  const conditions = squaredConditions(space, weights);
  const measure = logarithmOf(coupling ? sumOf(conditions, squaredGain(coupling)) : conditions, 0.5);
  const starts = [start, ...Array.from({ length: startCount(space.order) - 1 }, () => randomPoint(space, random))];
  const [rough, fine] = space.order <= 12 ? [1e-5, 1e-7] : [2e-3, 5e-4];
  const [best] = searchFrom(space, measure, starts, rough, (done) => progress(0.6 * done, 'Choosing eigenvectors'));
  const final = weights || coupling ? measure : blendedCondition(POLISH_WEIGHT);
  const [polished] = searchFrom(space, final, [best.x], fine, (done) => progress(0.6 + 0.4 * done, 'Polishing'));
  return {
    w: polished.x,
    history: best.history.map(Math.exp),
    iterations: best.iterations,
    converged: polished.converged,
  };
}
