/**
 * Dense eigenvalue problems, in O(n³). A real matrix's conjugate pairs are adjacent, the upper one first, and its real
 * eigenvalues have an imaginary part of exactly 0.
 */
import { refuse } from '../errors';
import * as complex from './complex';
import * as complexMatrix from './complex-matrix';
import { COMPLEX_WORK, INTEGER_WORK, lapack, lapackOrRefuse, lead, scratch, WORK } from './lapack/call';
import { column, copy, zeros } from './matrix';
import type { Complex, ComplexMatrix, Matrix } from './types';

export interface Eigensystem {
  values: Complex[];
  /** Right eigenvectors, as columns of length 1. */
  vectors: ComplexMatrix;
}

/** LAPACK stores a pair's vector as two real columns. */
function unpackPairs(packed: Matrix, imaginary: ArrayLike<number>): ComplexMatrix {
  const [re, im] = [copy(packed), zeros(packed.rows, packed.cols)];
  for (let j = 0; j < packed.cols; j++) {
    if (imaginary[j] === 0) continue;
    column(im, j).set(column(packed, j + 1));
    column(im, j + 1).set(column(packed, j + 1).map((value) => -value));
    column(re, j + 1).set(column(packed, j));
    j++;
  }
  return complexMatrix.fromParts(re, im);
}

function standard(A: complexMatrix.Dense, wantVectors: boolean): Eigensystem {
  const n = A.rows;
  const [values, R] = [complex.zeroVector(n), zeros(wantVectors ? n : 0)];
  const jobs = ['N', wantVectors ? 'V' : 'N', n];
  if ('im' in A) {
    const vectors = complexMatrix.fromParts(R);
    const outputs = [values, null, 1, vectors, lead(R)];
    lapackOrRefuse('zgeev', ...jobs, complexMatrix.copy(A), lead(A), ...outputs, COMPLEX_WORK, scratch(2 * n));
    return { values: complex.toList(values), vectors };
  }
  lapackOrRefuse('dgeev', ...jobs, copy(A), lead(A), values.re, values.im, null, 1, R, lead(R), WORK);
  return { values: complex.toList(values), vectors: unpackPairs(R, values.im) };
}

export function eigenvalues(A: complexMatrix.Dense): Complex[] {
  return standard(A, false).values;
}

export function eigen(A: complexMatrix.Dense): Eigensystem {
  return standard(A, true);
}

/** The eigenvalues of Ax = λBx as fractions α/β, so that the caller can judge which are infinite. */
export interface GeneralizedEigensystem {
  alpha: Complex[];
  /** Real and not negative. */
  beta: Float64Array;
  /** Columns of length 1; empty unless asked for. */
  vectors: ComplexMatrix;
}

/** By the QZ algorithm, which permutes but does not scale. */
export function generalizedEigen(
  A: complexMatrix.Dense,
  B: complexMatrix.Dense,
  wantVectors: boolean = false,
): GeneralizedEigensystem {
  const n = A.rows;
  const [alpha, beta, R] = [complex.zeroVector(n), complex.zeroVector(n), zeros(wantVectors ? n : 0)];
  const jobs = ['N', wantVectors ? 'V' : 'N', n];
  let vectors = complexMatrix.fromParts(R);
  if (n > 0 && ('im' in A || 'im' in B)) {
    const pencil = [complexMatrix.copy(A), n, complexMatrix.copy(B), n];
    lapackOrRefuse('zggev', ...jobs, ...pencil, alpha, beta, null, 1, vectors, lead(R), COMPLEX_WORK, scratch(8 * n));
  } else if (n > 0 && 'data' in A && 'data' in B) {
    lapackOrRefuse('dggev', ...jobs, copy(A), n, copy(B), n, alpha.re, alpha.im, beta.re, null, 1, R, lead(R), WORK);
    vectors = unpackPairs(R, alpha.im);
  }
  return {
    alpha: complex.toList(alpha).map((value, k) => (beta.re[k] < 0 ? complex.scale(value, -1) : value)),
    beta: beta.re.map(Math.abs),
    vectors: complexMatrix.normalizeColumns(vectors),
  };
}

export interface SymmetricEigensystem {
  /** Rising. */
  values: Float64Array;
  vectors: Matrix;
}

function symmetric(A: Matrix, job: 'N' | 'V'): SymmetricEigensystem {
  const [values, vectors] = [new Float64Array(A.rows), copy(A)];
  lapackOrRefuse('dsyevd', job, 'L', A.rows, vectors, lead(A), values, WORK, INTEGER_WORK);
  return { values, vectors };
}

/** From A's lower triangle; the vectors are orthonormal. */
export function symmetricEigen(A: Matrix): SymmetricEigensystem {
  return symmetric(A, 'V');
}

export function symmetricEigenvalues(A: Matrix): Float64Array {
  return symmetric(A, 'N').values;
}

/** Ax = λBx with X'BX = I, from the lower triangles; null unless B is positive definite. */
export function symmetricDefiniteEigen(A: Matrix, B: Matrix): SymmetricEigensystem | null {
  const n = A.rows;
  const [values, vectors] = [new Float64Array(n), copy(A)];
  const info = lapack('dsygvd', 1, 'V', 'L', n, vectors, lead(A), copy(B), lead(B), values, WORK, INTEGER_WORK);
  if (info > n) return null;
  if (info > 0)
    refuse('not-converged', 'The symmetric eigenvalue solver did not converge. Check the scale of the model.');
  return { values, vectors };
}
