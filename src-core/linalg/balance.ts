import { lapack, lead } from './lapack/call';
import { copy } from './matrix';
import type { Matrix } from './types';

/**
 * A diagonal similarity by powers of two, which rounds nothing: `balanced` = D⁻¹AD has rows and columns of like size,
 * with D = diag(`scales`). Parlett and Reinsch, "Balancing a matrix for calculation of eigenvalues and eigenvectors",
 * 1969. O(n²) a sweep.
 */
export function balance(A: Matrix): { balanced: Matrix; scales: Float64Array } {
  const [balanced, scales] = [copy(A), new Float64Array(A.rows)];
  lapack('dgebal', 'S', A.rows, balanced, lead(A), 0, 0, scales);
  return { balanced, scales };
}

/** The nearest power of two, or 1 for a value that is 0 or not finite. Scaling by it rounds nothing. */
export function powerOfTwo(value: number): number {
  return value > 0 && Number.isFinite(value) ? 2 ** Math.round(Math.log2(value)) : 1;
}
