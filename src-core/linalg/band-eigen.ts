/**
 * Eigenvalues of symmetric band matrices and pencils, which are given as sparse ones, by reduction to tridiagonal form
 * in O(rn²). Each answer is verified in O(r²n), and found another way if it fails.
 */
import { bandCounter, halfBandwidth } from './band-inertia';
import { lapack, real, scratch } from './lapack/call';
import { oneNormOf, sparseCombination } from './operations';
import { assemble, forEachEntry, identity } from './sparse/matrix';
import type { SparseMatrix } from './types';
import { allFinite, maxAbs, sum, vectorOf } from './vector';
import { toleranceFor } from './verify/probe';
import { firstVerified } from './verify/retry';

/** Past this share of the spectrum, the QR iteration for all of it is quicker than bisection. */
const MAX_BY_BISECTION = 0.1;

interface Pencil {
  K: SparseMatrix;
  M?: SparseMatrix;
  /** The half-bandwidth. */
  r: number;
}

/** Rising eigenvalues, from index `first` on. */
interface Found {
  first: number;
  values: Float64Array;
}

/** LAPACK's storage of the lower triangle, for half-bandwidth r. */
export function lowerBand(A: SparseMatrix, r: number, divisor: number = 1): Float64Array {
  const band = new Float64Array((r + 1) * A.rows);
  const { columnStarts, rowIndices, values } = A;
  for (let j = 0; j < A.cols; j++)
    for (let k = columnStarts[j]; k < columnStarts[j + 1]; k++)
      if (rowIndices[k] >= j) band[rowIndices[k] + j * r] = values[k] / divisor;
  return band;
}

/** By bisection, or by the QR iteration if all are asked for. Null if that fails. */
function byDriver({ K, M, r }: Pencil, first: number, count: number): Found | null {
  const n = K.rows;
  const unit = maxAbs(K.values) || 1;
  const band = lowerBand(K, r, unit);
  const values = new Float64Array(n);
  const found = new Int32Array(1);
  const range = count === n ? 'A' : 'I';
  const noVectors = [real(0), 1];
  const selection = [real(0), real(0), first + 1, first + count, real(0)];
  const rest = [...noVectors, ...selection, found, values, ...noVectors, scratch(7 * n), scratch(5 * n), scratch(n)];
  const info = M
    ? lapack('dsbgvx', 'N', range, 'L', n, r, r, band, r + 1, lowerBand(M, r), r + 1, ...rest)
    : lapack('dsbevx', 'N', range, 'L', n, r, band, r + 1, ...rest);
  if (info > 0 || found[0] !== count) return null;
  return { first, values: values.slice(0, count).map((value) => value * unit) };
}

/** The coordinates in reverse order: an equivalence that rounds nothing and keeps the band. */
function reversed(A: SparseMatrix): SparseMatrix {
  const last = A.rows - 1;
  return assemble(A.rows, A.cols, (put) => forEachEntry(A, (i, j, value) => put(last - i, last - j, value)));
}

function* attempts(pencil: Pencil, first: number, count: number): Generator<Found | null> {
  const n = pencil.K.rows;
  const takesAll = count > MAX_BY_BISECTION * n;
  const solve = (given: Pencil, all: boolean): Found | null =>
    all ? byDriver(given, 0, n) : byDriver(given, first, count);
  yield solve(pencil, takesAll);
  if (count < n) yield solve(pencil, !takesAll);
  const turned = { ...pencil, K: reversed(pencil.K), M: pencil.M && reversed(pencil.M) };
  yield solve(turned, takesAll);
  if (count < n) yield solve(turned, !takesAll);
}

/** The Cholesky factor in band storage; null unless A is positive definite. */
function bandCholesky(A: SparseMatrix, r: number): Float64Array | null {
  const factor = lowerBand(A, r);
  return lapack('dpbtrf', 'L', A.rows, r, factor, r + 1) > 0 ? null : factor;
}

function conditionOf(M: SparseMatrix, factor: Float64Array, r: number): number {
  const reciprocal = real(0);
  lapack('dpbcon', 'L', M.rows, r, factor, r + 1, real(oneNormOf(M)), reciprocal, scratch(3 * M.rows), scratch(M.rows));
  return 1 / reciprocal[0];
}

/**
 * A whole spectrum must give det(K - σM) / det M, for a σ well below it. The ends of a part must be confirmed by inertia
 * counts; bisection finds the values between them on the same tridiagonal matrix. Errors may grow with M's condition.
 */
function areBandEigenvalues({ K, M, r }: Pencil, { first, values }: Found): boolean {
  const n = K.rows;
  const mass = M ?? identity(n);
  const massFactor = bandCholesky(mass, r);
  if (!massFactor || !allFinite(values) || values.some((value, k) => value < values[k - 1])) return false;
  const size = Math.max(maxAbs(values), oneNormOf(K) / oneNormOf(mass));
  if (size === 0) return true;
  const tolerance = toleranceFor(n) * (M ? conditionOf(M, massFactor, r) : 1);
  if (values.length < n) {
    const below = bandCounter(K, M);
    const margin = tolerance * size;
    const isInPlace = (k: number): boolean =>
      below(values[k] - margin) <= first + k && below(values[k] + margin) > first + k;
    return isInPlace(0) && isInPlace(values.length - 1);
  }
  // In units of the size, σ = -2.
  const factor = bandCholesky(sparseCombination([1 / size, K], [2, mass]), r);
  if (!factor) return tolerance >= 1;
  const misses = vectorOf(n, (j) =>
    Math.log((factor[j * (r + 1)] / massFactor[j * (r + 1)]) ** 2 / (values[j] / size + 2)),
  );
  return Math.abs(sum(misses)) <= tolerance;
}

/** `count` rising eigenvalues of Kx = λMx, from index `first` on. M is positive definite, and by default the identity. */
export function bandEigenvalues(K: SparseMatrix, first: number, count: number, M?: SparseMatrix): Float64Array {
  const pencil = { K, M, r: Math.max(halfBandwidth(K), M ? halfBandwidth(M) : 0) };
  const found = firstVerified('band eigenvalues', attempts(pencil, first, count), (answer) =>
    areBandEigenvalues(pencil, answer),
  );
  return found.values.slice(first - found.first, first - found.first + count);
}
