/**
 * Dense eigenvalue problems, in O(n³). A real matrix's conjugate pairs are adjacent, the upper one first, and its real
 * eigenvalues have an imaginary part of exactly 0. Each answer is verified, and found another way if it fails.
 */
import { balanceAsDriver } from './balance';
import * as complex from './complex';
import * as complexMatrix from './complex-matrix';
import { unpackPairs } from './conjugate-pairs';
import { COMPLEX_WORK, INTEGER_WORK, lapack, lead, scratch, WORK } from './lapack/call';
import { factorComplexLU } from './lu';
import { copy, entry, matrixOf, scaleSides, zeros } from './matrix';
import { qzEigensystems, type GeneralizedEigensystem } from './qz';
import type { Complex, ComplexMatrix, Matrix } from './types';
import { areEigenvalues, isEigensystem } from './verify/eigen';
import { areGeneralizedEigenvalues, isGeneralizedEigensystem } from './verify/pencil';
import { sizeOf } from './verify/probe';
import { firstVerified, turned, turnedBack, turns } from './verify/retry';
import { areSymmetricEigenvalues, isSymmetricEigensystem } from './verify/symmetric';

export type { GeneralizedEigensystem };

export interface Eigensystem {
  values: Complex[];
  /** Right eigenvectors, as columns of length 1. */
  vectors: ComplexMatrix;
}

function generalByDriver(A: complexMatrix.Dense, wantVectors: boolean): Eigensystem | null {
  const n = A.rows;
  const values = complex.zeroVector(n);
  const R = zeros(wantVectors ? n : 0);
  const jobs = ['N', wantVectors ? 'V' : 'N', n];
  if ('im' in A) {
    const vectors = complexMatrix.fromParts(R);
    const outputs = [values, null, 1, vectors, lead(R)];
    const info = lapack('zgeev', ...jobs, complexMatrix.copy(A), lead(A), ...outputs, COMPLEX_WORK, scratch(2 * n));
    return info > 0 ? null : { values: complex.toList(values), vectors };
  }
  const info = lapack('dgeev', ...jobs, copy(A), lead(A), values.re, values.im, null, 1, R, lead(R), WORK);
  return info > 0 ? null : { values: complex.toList(values), vectors: unpackPairs(R, values.im) };
}

/** A is balanced before it is turned, since afterwards its large entries would have swamped the small ones. */
function* generalAttempts(A: complexMatrix.Dense, wantVectors: boolean): Generator<Eigensystem | null> {
  yield generalByDriver(A, wantVectors);
  const { balanced, scales } = balanceAsDriver(A);
  for (const Q of turns(A.rows)) {
    const found = generalByDriver(turned(balanced, Q), wantVectors);
    if (found && wantVectors) {
      const vectors = complexMatrix.mapParts(turnedBack(Q, found.vectors), (part) => scaleSides(scales, part, null));
      found.vectors = complexMatrix.normalizeColumns(vectors);
    }
    yield found;
  }
}

export function eigenvalues(A: complexMatrix.Dense): Complex[] {
  return firstVerified('eigenvalues', generalAttempts(A, false), ({ values }) => areEigenvalues(A, values)).values;
}

export function eigen(A: complexMatrix.Dense): Eigensystem {
  return firstVerified('eigenvectors', generalAttempts(A, true), (found) => isEigensystem(A, found));
}

/**
 * The last resort for a pencil: the eigenvalues μ = 1/(s - λ) of (sB - A)⁻¹B, which has the same vectors. CLAPACK 3.2's
 * complex QZ can stall on a cluster however the pencil is turned.
 */
function byShiftAndInvert(
  A: complexMatrix.Dense,
  B: complexMatrix.Dense,
  wantVectors: boolean,
): GeneralizedEigensystem | null {
  const sizeA = sizeOf(A);
  const sizeB = sizeOf(B);
  // In units of ‖A‖/‖B‖. It is arbitrary, but no simple number, which might be an eigenvalue.
  const s = 0.83;
  const unitB = complexMatrix.scale(B, complex.of(1 / sizeB));
  const factors = factorComplexLU(complexMatrix.add(complexMatrix.scale(unitB, complex.of(s)), A, -1 / sizeA));
  if (factors.singular) return null;
  const found = generalByDriver(complexMatrix.realIfPossible(factors.solve(unitB)), wantVectors);
  if (!found) return null;
  const fractions = found.values.map((mu) => {
    const modulus = complex.abs(mu);
    const phase = modulus === 0 ? complex.of(1) : complex.of(mu.re / modulus, mu.im / modulus);
    const alpha = complex.of(s * modulus - phase.re, phase.im);
    return { alpha: complex.scale(alpha, sizeA / (1 + modulus)), beta: sizeB * (modulus / (1 + modulus)) };
  });
  return {
    alpha: fractions.map(({ alpha }) => alpha),
    beta: Float64Array.from(fractions, ({ beta }) => beta),
    vectors: found.vectors,
  };
}

function* pencilAttempts(
  A: complexMatrix.Dense,
  B: complexMatrix.Dense,
  wantVectors: boolean,
): Generator<GeneralizedEigensystem | null> {
  yield* qzEigensystems(A, B, wantVectors);
  yield byShiftAndInvert(A, B, wantVectors);
}

/** Ax = λBx, by the QZ algorithm, which permutes but does not scale. */
export function generalizedEigen(
  A: complexMatrix.Dense,
  B: complexMatrix.Dense,
  wantVectors: boolean = false,
): GeneralizedEigensystem {
  if (A.rows === 0) return { alpha: [], beta: new Float64Array(0), vectors: complexMatrix.zeros(0) };
  const isRight = wantVectors ? isGeneralizedEigensystem : areGeneralizedEigenvalues;
  return firstVerified('QZ', pencilAttempts(A, B, wantVectors), (found) => isRight(A, B, found));
}

export interface SymmetricEigensystem {
  /** Rising. */
  values: Float64Array;
  vectors: Matrix;
}

function symmetricByDriver(routine: 'dsyevd' | 'dsyev', A: Matrix, job: 'N' | 'V'): SymmetricEigensystem | null {
  const values = new Float64Array(A.rows);
  const vectors = copy(A);
  const room = routine === 'dsyevd' ? ([WORK, INTEGER_WORK] as const) : ([WORK] as const);
  return lapack(routine, job, 'L', A.rows, vectors, lead(A), values, ...room) > 0 ? null : { values, vectors };
}

/** Divide and conquer, and then the QR iteration: with vectors, since without them both drivers run the same code. */
function* symmetricAttempts(A: Matrix, job: 'N' | 'V'): Generator<SymmetricEigensystem | null> {
  yield symmetricByDriver('dsyevd', A, job);
  yield symmetricByDriver('dsyev', A, 'V');
  const whole = matrixOf(A.rows, A.rows, (i, j) => entry(A, Math.max(i, j), Math.min(i, j)));
  for (const Q of turns(A.rows)) {
    const found = symmetricByDriver('dsyev', turned(whole, Q), 'V');
    yield found && { values: found.values, vectors: turnedBack(Q, found.vectors) };
  }
}

/** From A's lower triangle; the vectors are orthonormal. */
export function symmetricEigen(A: Matrix): SymmetricEigensystem {
  return firstVerified('symmetric eigenvectors', symmetricAttempts(A, 'V'), (found) =>
    isSymmetricEigensystem(A, found),
  );
}

export function symmetricEigenvalues(A: Matrix): Float64Array {
  const isRight = ({ values }: SymmetricEigensystem): boolean => areSymmetricEigenvalues(A, values);
  return firstVerified('symmetric eigenvalues', symmetricAttempts(A, 'N'), isRight).values;
}

/**
 * Ax = λBx with X'BX = I, from the lower triangles; null unless B is positive definite. With B = LL', this is the
 * standard problem of L⁻¹AL⁻ᵀ. These are the steps of dsygvd, taken singly so that the iterative one is verified alone:
 * the residual of the whole grows with the condition of B, however right the iteration was.
 */
export function symmetricDefiniteEigen(A: Matrix, B: Matrix): SymmetricEigensystem | null {
  const n = A.rows;
  const L = copy(B);
  if (lapack('dpotrf', 'L', n, L, lead(L)) > 0) return null;
  const reduced = copy(A);
  lapack('dsygst', 1, 'L', n, reduced, lead(A), L, lead(L));
  const { values, vectors } = symmetricEigen(reduced);
  lapack('dtrtrs', 'L', 'T', 'N', n, n, L, lead(L), vectors, lead(vectors));
  return { values, vectors };
}
