import type { Deflation, PlacementProblem } from '../problem';
import { placeByHessenberg } from './hessenberg';
import { placeByStaircase } from './staircase';

export type DirectMethod = 'hessenberg' | 'staircase';

/** Runs a method that needs no eigenvectors: the named one, or the one that suits the rank of B. */
export function placeDirectly(
  problem: PlacementProblem,
  method: DirectMethod = problem.B.cols > 1 ? 'staircase' : 'hessenberg',
): Deflation & { method: DirectMethod } {
  const deflation = method === 'hessenberg' ? placeByHessenberg(problem) : placeByStaircase(problem);
  return { method, ...deflation };
}
