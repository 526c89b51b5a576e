import { placeByHessenberg } from './hessenberg';
import type { Deflation, Problem } from './problem';
import { placeByStaircase } from './staircase-deflation';

export type DirectMethod = 'hessenberg' | 'staircase';

/** The method that needs no eigenvectors: the named one, or the one that suits the rank of B. */
export function placeDirectly(
  problem: Problem,
  method: DirectMethod = problem.B.cols > 1 ? 'staircase' : 'hessenberg',
): Deflation & { method: DirectMethod } {
  return { method, ...(method === 'hessenberg' ? placeByHessenberg : placeByStaircase)(problem) };
}
