import { dot, norm } from '../../linalg/vector';
import { evaluateAt, wolfeSearch, type EvaluatedPoint, type Objective } from './line-search';

/** The curvature condition's constant, as Nocedal and Wright advise for conjugate gradients. */
const FLATNESS = 0.1;

/**
 * A local minimum of a function that is never negative, such as a sum of squares.
 *
 * Returns: the last point, also at `maxIterations`; the caller judges it by its value and gradient.
 * Tolerance: none. It runs until rounding leaves no lower point along the gradient.
 * Method: the conjugate gradients of Polak and Ribière, with steps that meet the strong Wolfe
 * conditions (Limbeck, Algorithm 34). A negative β or a failed search restarts it along the
 * gradient.
 * Cost: O(n) an iteration, beside the objective.
 */
export function polakRibiere(objective: Objective, start: Float64Array, maxIterations: number = 2000): EvaluatedPoint {
  let point = evaluateAt(objective, start);
  let direction = point.gradient.map((g) => -g);
  let isSteepest = true;
  let expectedDecrease = point.value;
  for (let iteration = 0; iteration < maxIterations && norm(point.gradient) > 0; iteration++) {
    const slope = dot(point.gradient, direction);
    const firstStep = (-2 * expectedDecrease) / slope;
    const next = slope < 0 ? wolfeSearch(objective, point, direction, firstStep, FLATNESS)?.point : undefined;
    let beta = 0;
    if (next && next.value < point.value) {
      const before = point.gradient;
      const after = next.gradient;
      beta = Math.max(0, (dot(after, after) - dot(after, before)) / dot(before, before));
      expectedDecrease = Math.min(point.value - next.value, next.value);
      point = next;
    } else if (isSteepest) {
      break;
    }
    direction = point.gradient.map((g, k) => beta * direction[k] - g);
    isSteepest = beta === 0;
  }
  return point;
}
