/**
 * The number of eigenvalues below x of the symmetric Toeplitz pencil of order n with the bands t
 * and s, as the negative pivots of T - xS. For half-bandwidth r, both counts take O(nr²) time and
 * O(r²) memory.
 */
import { countNegative } from '../../../linalg/band-inertia';
import { EPSILON } from '../../../linalg/types';
import { maxAbs, vectorOf, type Vector } from '../../../linalg/vector';

/** The entries of T - xS from the diagonal outwards. */
function shiftedBand(t: Vector, s: Vector, x: number): Float64Array {
  return vectorOf(Math.max(t.length, s.length), (k) => (t[k] ?? 0) - x * (s[k] ?? 0));
}

/** By elimination in a window of r + 1 rows, without interchanges. */
export function bandInertiaCount(t: Vector, s: Vector, n: number, x: number): number {
  const band = shiftedBand(t, s, x);
  const width = band.length;
  const tiny = EPSILON * maxAbs(band) || 1;
  // W[i × width + d] is the entry of the window's row i that lies d places right of the diagonal.
  const W = vectorOf(width * width, (at) => band[at % width]);
  const pivotRow = new Float64Array(width);
  let negative = 0;
  for (let k = 0; k < n; k++) {
    for (let d = 0; d < width; d++) pivotRow[d] = W[d];
    const pivot = pivotRow[0] || tiny;
    if (pivot < 0) negative++;
    // Each row moves up as it is eliminated. The last one stays as it began, and so stands for the
    // next.
    for (let i = 1; i < width; i++) {
      const factor = pivotRow[i] / pivot;
      for (let d = 0; d < width; d++) {
        const update = i + d < width ? factor * pivotRow[i + d] : 0;
        W[(i - 1) * width + d] = W[i * width + d] - update;
      }
    }
  }
  return negative;
}

/**
 * The same with interchanges, which takes twice as long, but is not misled by a leading block that
 * is nearly singular.
 */
export function countBelowStably(t: Vector, s: Vector, n: number, x: number): number {
  const band = shiftedBand(t, s, x);
  const r = band.length - 1;
  const wholeRow = vectorOf(2 * r + 1, (j) => band[Math.abs(j - r)]);
  // Entries right of the last column belong to no leading minor, so they may stay.
  return countNegative(n, r, (i, row) => {
    for (let j = Math.max(0, r - i); j < wholeRow.length; j++) row[j] = wholeRow[j];
  });
}
