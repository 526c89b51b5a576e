/** Tests of the eigenvalues α/β and the vectors of a pencil A - λB. */
import * as complex from '../complex';
import * as complexMatrix from '../complex-matrix';
import { frobeniusNorm, type Dense } from '../complex-matrix';
import { factorComplexLU, factorLU } from '../lu';
import { add, scale, zeros } from '../matrix';
import { oneNormOf } from '../operations';
import type { Fractions, GeneralizedEigensystem } from '../qz';
import { act, distance, probe, sizeOf, toleranceFor } from './probe';

/** No simple number, so that it is unlikely to be an eigenvalue. */
const POINT = -0.6180339887;

/** Far above the rounding by which callers judge a fraction to be infinite or 0/0. */
const MIN_FACTOR = 1e-6;

/** Where to compare the determinants, in units of ‖A‖/‖B‖: among the eigenvalues, where an error in one of them shows. */
function pointAmong({ alpha, beta }: Fractions, sizeA: number, sizeB: number): number {
  const moduli = alpha
    .map((value, k) => complex.abs(value) / sizeA / (beta[k] / sizeB))
    .filter((modulus) => modulus > 0 && modulus < Infinity)
    .sort((a, b) => a - b);
  return POINT * Math.min(1, moduli[moduli.length >> 1] ?? 1);
}

/**
 * log Π|α - sβ| less log |det(A - sB)|, with A and B scaled to size 1, and the most that rounding explains: a backward
 * error E changes the determinant by the fraction ‖(A - sB)⁻¹‖‖E‖.
 */
function determinantMiss(
  A: Dense,
  B: Dense,
  { alpha, beta }: Fractions,
  s: number,
): { miss: number; allowed(): number } {
  const sizeA = sizeOf(A);
  const sizeB = sizeOf(B);
  let logProduct = 0;
  alpha.forEach(
    ({ re, im }, k) => (logProduct += Math.log(Math.hypot(re / sizeA - s * (beta[k] / sizeB), im / sizeA))),
  );
  const atPoint =
    'im' in A || 'im' in B
      ? complexMatrix.add(complexMatrix.scale(A, complex.of(1 / sizeA)), B, -s / sizeB)
      : add(scale(A, 1 / sizeA), B, -s / sizeB);
  const factors = 'im' in atPoint ? factorComplexLU(atPoint) : factorLU(atPoint);
  return {
    miss: logProduct - factors.logDeterminant(),
    allowed: () => toleranceFor(A.rows) / (factors.reciprocalCondition() * oneNormOf(atPoint)),
  };
}

/**
 * |det(A - sB)| = Π|α - sβ|, since QZ transforms by unitary matrices. Without vectors a pencil has no invariant that
 * takes O(n²), but an LU factorisation has a fortieth of QZ's operations. A singular pencil, whose values mean nothing, passes.
 *
 * CLAPACK 3.2 may give a pair's α and β a common factor, so a miss is forgiven if it is the same at a second point.
 * The factor can also be 0 or rounding, and then the pair is lost.
 */
export function areGeneralizedEigenvalues(A: Dense, B: Dense, fractions: Fractions): boolean {
  const { alpha, beta } = fractions;
  if (!alpha.every(({ re, im }, k) => Number.isFinite(re) && Number.isFinite(im) && Number.isFinite(beta[k])))
    return false;
  const s = pointAmong(fractions, sizeOf(A), sizeOf(B));
  const first = determinantMiss(A, B, fractions, s);
  if (Math.abs(first.miss) <= toleranceFor(A.rows)) return true;
  const second = determinantMiss(A, B, fractions, POINT * s);
  const allowed = first.allowed() + second.allowed();
  if (allowed >= 1 || Math.abs(first.miss) <= allowed) return true;
  const sizeA = sizeOf(A);
  const sizeB = sizeOf(B);
  const isNoneLost =
    first.miss > Math.log(MIN_FACTOR) ||
    alpha.every((value, k) => value.im === 0 || complex.abs(value) / sizeA + beta[k] / sizeB > MIN_FACTOR);
  return isNoneLost && Math.abs(first.miss - second.miss) <= allowed;
}

/** The values pass, the vectors have length 1, and βAx = αBx for each, relative to |β|‖A‖ + |α|‖B‖. O(n²) more. */
export function isGeneralizedEigensystem(A: Dense, B: Dense, system: GeneralizedEigensystem): boolean {
  const { alpha, beta, vectors: V } = system;
  const n = A.rows;
  const sizeA = sizeOf(A);
  const sizeB = sizeOf(B);
  const x = probe(n, 1);
  const forA = zeros(n, 1);
  const forB = complexMatrix.zeros(n, 1);
  for (let k = 0; k < n; k++) {
    const a = complex.scale(alpha[k], 1 / sizeA);
    const b = beta[k] / sizeB;
    const length = complex.abs(a) + b || 1;
    forA.data[k] = ((b / length) * x.data[k]) / sizeA;
    forB.re[k] = ((a.re / length) * x.data[k]) / sizeB;
    forB.im[k] = ((a.im / length) * x.data[k]) / sizeB;
  }
  return (
    complexMatrix.columnNorms(V).every((length) => Math.abs(length - 1) <= toleranceFor(n)) &&
    distance(act(A, act(V, forA)), act(B, act(V, forB))) <= toleranceFor(n) * frobeniusNorm(x) &&
    areGeneralizedEigenvalues(A, B, system)
  );
}
