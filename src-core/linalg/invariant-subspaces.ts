/** Eigenvectors and invariant subspaces from a complex Schur form. */
import * as complex from './complex';
import * as complexMatrix from './complex-matrix';
import { lapack, real, scratch } from './lapack/call';
import type { Schur } from './schur';
import type { ComplexMatrix } from './types';

/**
 * The left and the right eigenvectors of an upper triangular matrix, in the order of its diagonal.
 * O(n³).
 */
export function triangularEigenvectors(T: ComplexMatrix): { left: ComplexMatrix; right: ComplexMatrix } {
  const n = T.rows;
  const left = complexMatrix.zeros(n);
  const right = complexMatrix.zeros(n);
  const workspace = [scratch(4 * n), scratch(n)];
  lapack('ztrevc', 'B', 'A', null, n, complexMatrix.copy(T), n, left, n, right, n, n, 0, ...workspace);
  return { left, right };
}

/**
 * An orthonormal basis of the invariant subspace for the eigenvalues at some distinct `places` of
 * T's diagonal.
 */
export function invariantSubspace({ T, Z }: Schur<ComplexMatrix>, places: readonly number[]): ComplexMatrix {
  const n = T.rows;
  const isChosen = Int32Array.from({ length: n }, (_, k) => Number(places.includes(k)));
  const Q = complexMatrix.copy(Z);
  const unusedOutputs = [complex.zeroVector(n), 0, real(0), real(0)];
  lapack('ztrsen', 'N', 'V', isChosen, n, complexMatrix.copy(T), n, Q, n, ...unusedOutputs, scratch(2), 1);
  return complexMatrix.block(Q, 0, n, 0, places.length);
}
