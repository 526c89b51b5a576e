import * as complexMatrix from './complex-matrix';
import { lapack, lead } from './lapack/call';
import { copy, entry, matrixOf } from './matrix';
import type { Matrix } from './types';

/**
 * A diagonal similarity by powers of two, which rounds nothing: `balanced` = D⁻¹AD has rows and columns of like size,
 * with D = diag(`scales`). Parlett and Reinsch, "Balancing a matrix for calculation of eigenvalues and eigenvectors",
 * 1969. O(n²) a sweep.
 */
export function balance(A: Matrix): { balanced: Matrix; scales: Float64Array } {
  const balanced = copy(A);
  const scales = new Float64Array(A.rows);
  lapack('dgebal', 'S', A.rows, balanced, lead(A), 0, 0, scales);
  return { balanced, scales };
}

/**
 * D⁻¹AD with the D of LAPACK's eigenvalue drivers, which first permute aside the eigenvalues that can be read off, and
 * scale the rest. The coordinates keep their order here.
 */
export function balanceAsDriver(A: complexMatrix.Dense): { balanced: complexMatrix.Dense; scales: Float64Array } {
  const n = A.rows;
  const first = new Int32Array(1);
  const last = new Int32Array(1);
  const record = new Float64Array(n);
  if ('im' in A) lapack('zgebal', 'B', n, complexMatrix.copy(A), lead(A), first, last, record);
  else lapack('dgebal', 'B', n, copy(A), lead(A), first, last, record);
  const scales = new Float64Array(n).fill(1);
  lapack('dgebak', 'B', 'R', n, first, last, record, 1, scales, lead(A));
  const similar = (part: Matrix): Matrix => matrixOf(n, n, (i, j) => (entry(part, i, j) / scales[i]) * scales[j]);
  return { balanced: 'im' in A ? complexMatrix.mapParts(A, similar) : similar(A), scales };
}

/** The nearest power of two, or 1 for a value that is 0 or not finite. Scaling by it rounds nothing. */
export function powerOfTwo(value: number): number {
  return value > 0 && Number.isFinite(value) ? 2 ** Math.round(Math.log2(value)) : 1;
}
