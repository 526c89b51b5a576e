/**
 * A local minimum by the conjugate gradients of Polak and Ribière, with steps that meet the strong Wolfe conditions
 * (Limbeck, Algorithm 34). It runs until rounding leaves no lower point along the gradient. O(n) beside the objective.
 */
import { dot, norm } from '../../linalg/vector';
import { wolfeSearch, type Objective, type Point } from './line-search';

/** The curvature condition's constant, as Nocedal and Wright advise for conjugate gradients. */
const FLATNESS = 0.1;

export function polakRibiere(objective: Objective, start: Float64Array, maxIterations: number = 2000): Point {
  let point: Point = { x: start, ...objective(start) };
  let direction = point.gradient.map((g) => -g);
  let isSteepest = true;
  let decrease = point.value;
  for (let iteration = 0; iteration < maxIterations && norm(point.gradient) > 0; iteration++) {
    const slope = dot(point.gradient, direction);
    const found = slope < 0 ? wolfeSearch(objective, point, direction, (-2 * decrease) / slope, FLATNESS) : null;
    let beta = 0;
    if (found && found.point.value < point.value) {
      const before = point.gradient;
      const after = found.point.gradient;
      beta = Math.max(0, (dot(after, after) - dot(after, before)) / dot(before, before));
      decrease = Math.min(point.value - found.point.value, found.point.value);
      point = found.point;
    } else if (isSteepest) break;
    direction = point.gradient.map((g, k) => beta * direction[k] - g);
    isSteepest = beta === 0;
  }
  return point;
}
