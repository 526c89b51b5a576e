/**
 * The number of eigenvalues below x of the symmetric Toeplitz pencil with bands t and s, as the negative pivots of
 * T - xS. Elimination in a window of r + 1 rows, without interchanges: O(n r²) time and O(r²) memory.
 */
import { countNegative } from '../../../linalg/band-inertia';
import { EPSILON } from '../../../linalg/types';
import { maxAbs, vectorOf, type Vector } from '../../../linalg/vector';

export function countBelow(t: Vector, s: Vector, n: number, x: number): number {
  const width = Math.max(t.length, s.length);
  const band = vectorOf(width, (k) => (t[k] ?? 0) - x * (s[k] ?? 0));
  const tiny = EPSILON * maxAbs(band) || 1;
  // W[i × width + d] is the entry of the window's row i that lies d places right of the diagonal.
  const W = vectorOf(width * width, (at) => band[at % width]);
  const top = new Float64Array(width);
  let negative = 0;
  for (let k = 0; k < n; k++) {
    for (let d = 0; d < width; d++) top[d] = W[d];
    const pivot = top[0] || tiny;
    if (pivot < 0) negative++;
    for (let i = 1; i < width; i++) {
      const factor = top[i] / pivot;
      for (let d = 0; d < width; d++)
        W[(i - 1) * width + d] = W[i * width + d] - (i + d < width ? factor * top[i + d] : 0);
    }
  }
  return negative;
}

/** The same with interchanges, which takes twice as long, but is not misled by a leading block that is nearly singular. */
export function countBelowStably(t: Vector, s: Vector, n: number, x: number): number {
  const r = Math.max(t.length, s.length) - 1;
  const band = vectorOf(2 * r + 1, (j) => (t[Math.abs(j - r)] ?? 0) - x * (s[Math.abs(j - r)] ?? 0));
  // Entries right of the last column belong to no leading minor, so they may stay.
  return countNegative(n, r, (i, row) => {
    for (let j = Math.max(0, r - i); j < band.length; j++) row[j] = band[j];
  });
}
