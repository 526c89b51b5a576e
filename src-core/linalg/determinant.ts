import * as complex from './complex';
import * as complexMatrix from './complex-matrix';
import { lapack, lead } from './lapack/call';
import type { Complex } from './types';

/** log det A by an LU, with the angle up to whole turns. The real part is -∞ for a singular A. O(n³). */
export function logDeterminant(A: complexMatrix.Dense): Complex {
  const factors = complexMatrix.copy(A);
  const pivots = new Int32Array(A.rows);
  lapack('zgetrf', A.rows, A.rows, factors, lead(A), pivots);
  return pivots.reduce((total, row, i) => {
    const pivot = complex.scale(complexMatrix.entry(factors, i, i), row === i + 1 ? 1 : -1);
    return complex.add(total, complex.log(pivot));
  }, complex.of(0));
}
