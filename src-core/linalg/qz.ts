/**
 * The QZ algorithm for a pencil A - λB, which permutes but does not scale, in O(n³). eigen.ts and schur.ts verify its answers.
 *
 * CLAPACK 3.2 does not converge on a cyclic pencil, such as that of a delay line: its usual and its exceptional shifts
 * are both 0 there, which is equally far from all the eigenvalues. So a failure is retried on equivalent pencils.
 */
import * as complex from './complex';
import * as complexMatrix from './complex-matrix';
import type { Dense } from './complex-matrix';
import { unpackPairs } from './conjugate-pairs';
import { COMPLEX_WORK, lapack, lead, scratch, WORK } from './lapack/call';
import { add, copy, entry, frobeniusNorm, zeros } from './matrix';
import type { Complex, ComplexMatrix, ComplexVector, Matrix } from './types';
import { scaleInPlace } from './vector';
import { randomOrthogonal, turned, turnedBack } from './verify/retry';

/** The eigenvalues of Ax = λBx as fractions α/β, so that the caller can judge which are infinite. */
export interface Fractions {
  alpha: Complex[];
  /** Real and not negative. */
  beta: Float64Array;
}

export interface GeneralizedEigensystem extends Fractions {
  /** Columns of length 1; empty unless asked for. */
  vectors: ComplexMatrix;
}

/** AZ = QS and BZ = QT, with T triangular and S so but for 2 × 2 blocks. */
export interface QZ extends Fractions {
  S: Matrix;
  T: Matrix;
  Z: Matrix;
}

/** The pencil P'(A - shift B)Q - λP'BQ. Without Q, it is not turned. */
interface Equivalent<M> {
  A: M;
  B: M;
  shift: number;
  Q?: Matrix;
}

/** The median modulus of the entries that are not zero. */
function typicalEntry(moduli: Matrix): number {
  const entries = moduli.data.filter((modulus) => modulus > 0).sort();
  return entries[entries.length >> 1];
}

/**
 * The pencil itself, and then equivalents, the gentlest first. A shift leaves B alone, so that infinite eigenvalues stay
 * exactly infinite, and one of the size of the typical entries spares those of a graded A. A random turn does neither.
 */
function* equivalents<M extends Dense>(A: M, B: M): Generator<Equivalent<M>> {
  yield { A, B, shift: 0 };
  const [a, b] = [A, B].map((matrix) => complexMatrix.moduli(complexMatrix.from(matrix)));
  const byNorms = frobeniusNorm(a) / frobeniusNorm(b);
  const byEntries = Math.min(byNorms, typicalEntry(a) / typicalEntry(b));
  // The factors are arbitrary, but no simple numbers, which a pencil's symmetry might share.
  for (const shift of [0.37 * byEntries, -0.71 * byNorms].filter(Number.isFinite)) {
    const shifted = 'im' in A || 'im' in B ? complexMatrix.add(A, B, -shift) : add(A, B, -shift);
    yield { A: shifted as M, B, shift };
  }
  for (const seed of [1, 3]) {
    const P = randomOrthogonal(A.rows, seed);
    const Q = randomOrthogonal(A.rows, seed + 1);
    yield { A: turned(A, P, Q), B: turned(B, P, Q), shift: 0, Q };
  }
}

function unshifted({ alpha, beta }: Fractions, shift: number): Complex[] {
  return shift === 0 ? alpha : alpha.map(({ re, im }, k) => complex.of(re + shift * beta[k], im));
}

/**
 * CLAPACK 3.2 often gives a pair's α and β a common factor. This takes it out, by the diagonal of the triangular T that
 * dggev leaves in B's place, which spares the test of the values a second factorisation.
 */
function normalizePairs(alpha: ComplexVector, beta: Float64Array, T: Matrix): void {
  for (let k = 0; k < T.rows; k += alpha.im[k] === 0 ? 1 : 2) {
    if (alpha.im[k] === 0) continue;
    const factor = Math.sqrt(Math.abs((entry(T, k, k) / beta[k]) * (entry(T, k + 1, k + 1) / beta[k + 1])));
    // A factor near 1 is rounding. A far one means that the pair is lost, or that dggev has scaled an extreme B.
    if (!(Math.abs(factor - 1) > 1e-13 && factor > 1e-3 && factor < 1e3)) continue;
    for (const part of [alpha.re, alpha.im, beta]) scaleInPlace(part.subarray(k, k + 2), factor);
  }
}

function eigenByDriver(A: Dense, B: Dense, wantVectors: boolean): GeneralizedEigensystem | null {
  const n = A.rows;
  const alpha = complex.zeroVector(n);
  const beta = complex.zeroVector(n);
  const R = zeros(wantVectors ? n : 0);
  const jobs = ['N', wantVectors ? 'V' : 'N', n];
  let vectors = complexMatrix.fromParts(R);
  if ('im' in A || 'im' in B) {
    const pencil = [complexMatrix.copy(A), n, complexMatrix.copy(B), n];
    const outputs = [alpha, beta, null, 1, vectors, lead(R)];
    if (lapack('zggev', ...jobs, ...pencil, ...outputs, COMPLEX_WORK, scratch(8 * n)) > 0) return null;
  } else {
    const outputs = [alpha.re, alpha.im, beta.re, null, 1, R, lead(R)];
    const T = copy(B);
    if (lapack('dggev', ...jobs, copy(A), n, T, n, ...outputs, WORK) > 0) return null;
    normalizePairs(alpha, beta.re, T);
    vectors = unpackPairs(R, alpha.im);
  }
  return {
    alpha: complex.toList(alpha).map((value, k) => (beta.re[k] < 0 ? complex.scale(value, -1) : value)),
    beta: beta.re.map(Math.abs),
    vectors: complexMatrix.normalizeColumns(vectors),
  };
}

/** The eigenvalues of one pencil, not yet verified, each time found in another way; null where that does not converge. */
export function* qzEigensystems(A: Dense, B: Dense, wantVectors: boolean): Generator<GeneralizedEigensystem | null> {
  for (const pencil of equivalents(A, B)) {
    const found = eigenByDriver(pencil.A, pencil.B, wantVectors);
    yield (
      found && {
        alpha: unshifted(found, pencil.shift),
        beta: found.beta,
        vectors: pencil.Q && wantVectors ? turnedBack(pencil.Q, found.vectors) : found.vectors,
      }
    );
  }
}

/** Real QZ forms of one pencil, not yet verified, each found in another way. The ways that do not converge are left out. */
export function* qzForms(A: Matrix, B: Matrix): Generator<QZ> {
  const n = A.rows;
  for (const pencil of equivalents(A, B)) {
    const S = copy(pencil.A);
    const T = copy(pencil.B);
    const Z = zeros(n);
    const alpha = complex.zeroVector(n);
    const beta = new Float64Array(n);
    const outputs = [0, alpha.re, alpha.im, beta, null, 1, Z, lead(Z)];
    if (lapack('dgges', 'N', 'V', 'N', null, n, S, lead(S), T, lead(T), ...outputs, WORK, null) > 0) continue;
    yield {
      S: pencil.shift === 0 ? S : add(S, T, pencil.shift),
      T,
      Z: pencil.Q ? turnedBack(pencil.Q, Z) : Z,
      alpha: unshifted({ alpha: complex.toList(alpha), beta }, pencil.shift),
      beta,
    };
  }
}
