import { entry } from './matrix';
import type { Matrix } from './types';

/**
 * The groups of states that drive each other through A, where state j drives state i if A[i, j] ≠ 0. A group comes after
 * all those that drive it. Tarjan, "Depth-first search and linear graph algorithms", 1972. O(n²).
 */
export function stronglyConnected(A: Matrix): number[][] {
  const groups: number[][] = [];
  const path: number[] = [];
  /** Each state's earliest known place on the path; -1 before its visit, and infinite once it is in a group. */
  const earliest = new Float64Array(A.rows).fill(-1);
  function visit(i: number): void {
    const place = path.push(i) - 1;
    earliest[i] = place;
    for (let j = 0; j < A.cols; j++) {
      if (entry(A, i, j) === 0) continue;
      if (earliest[j] < 0) visit(j);
      earliest[i] = Math.min(earliest[i], earliest[j]);
    }
    if (earliest[i] < place) return;
    groups.push(path.splice(place));
    for (const member of groups.at(-1)!) earliest[member] = Infinity;
  }
  for (let i = 0; i < A.rows; i++) if (earliest[i] < 0) visit(i);
  return groups;
}
