/**
 * Balancing in which the diagonal counts (James, Langou and Lowery, "On matrix balancing and
 * eigenvector computation", 2014). Without it a chain of states is not scaled at all, or by
 * whatever rounding has left above the diagonal. With it, couplings far larger than the diagonal
 * shrink to its size, and no further. O(n²) a sweep.
 */
import { powerOfTwo } from '../linalg/balance';
import type { Matrix } from '../linalg/types';

/** A state is rescaled only if its row and column shrink by this factor, as in LAPACK's dgebal. */
const WORTHWHILE = 0.95;
/** A guard: the sweeps end by themselves, since each change shrinks the matrix. */
const MAX_SWEEPS = 200;

/** The powers of two d for which D⁻¹AD is balanced, with D = diag(d). */
export function gentleScales({ rows: n, data }: Matrix): Float64Array {
  const scales = new Float64Array(n).fill(1);
  const sizes = data.map(Math.abs);
  let changed = true;
  for (let sweep = 0; changed && sweep < MAX_SWEEPS; sweep++) {
    changed = false;
    for (let k = 0; k < n; k++) {
      let rowSum = 0;
      let columnSum = 0;
      for (let l = 0; l < n; l++) {
        rowSum += sizes[k + l * n];
        columnSum += sizes[l + k * n];
      }
      const factor = powerOfTwo(Math.sqrt(rowSum / columnSum));
      const scaledSum = columnSum * factor + rowSum / factor;
      if (!(scaledSum < WORTHWHILE * (columnSum + rowSum))) continue;
      changed = true;
      scales[k] *= factor;
      for (let l = 0; l < n; l++) {
        sizes[l + k * n] *= factor;
        sizes[k + l * n] /= factor;
      }
    }
  }
  return scales;
}
