/**
 * Linear systems with band and tridiagonal matrices, in LAPACK's band storage. All work in place,
 * in O(nr²).
 */
import { lapack } from './lapack/call';
import { currentBackend } from './lapack/choose';
import { EPSILON } from './types';

/**
 * A square matrix with r diagonals on each side of the main one, and room for the r more that
 * pivoting fills.
 */
export interface BandMatrix {
  order: number;
  /** r. */
  halfWidth: number;
  /** Entry (i, j) lies at `bandPlace(r, i, j)`. */
  data: Float64Array;
}

const heightOf = (halfWidth: number): number => 3 * halfWidth + 1;

export function zeroBand(order: number, halfWidth: number): BandMatrix {
  return { order, halfWidth, data: new Float64Array(heightOf(halfWidth) * order) };
}

export function bandPlace(halfWidth: number, i: number, j: number): number {
  return 2 * halfWidth + i + 3 * halfWidth * j;
}

/**
 * Overwrites the columns in X with A⁻¹X, and A with its pivoted LU factors. False if A is singular.
 */
export function solveBandInPlace({ order: n, halfWidth: r, data }: BandMatrix, X: Float64Array): boolean {
  return lapack('dgbsv', n, r, r, X.length / n, data, heightOf(r), new Int32Array(n), X, n) === 0;
}

/**
 * Overwrites A with its pivoted LU factors, and returns a function that overwrites x with A⁻¹x. A
 * zero pivot is replaced by a rounding error, as inverse iteration needs, so A should have a norm
 * of about 1.
 */
export function factorNearlySingularBand({ order: n, halfWidth: r, data }: BandMatrix): (x: Float64Array) => void {
  const pivots = new Int32Array(n);
  lapack('dgbtrf', n, n, r, r, data, heightOf(r), pivots);
  for (let j = 0; j < n; j++) data[bandPlace(r, j, j)] ||= EPSILON;
  return (x) => {
    lapack('dgbtrs', 'N', n, r, r, 1, data, heightOf(r), pivots, x, n);
  };
}

/**
 * Overwrites what `lowerBand` gives with its Cholesky factor. False unless the matrix is positive
 * definite.
 */
export function factorDefiniteBand(lower: Float64Array, halfWidth: number): boolean {
  const height = halfWidth + 1;
  return lapack('dpbtrf', 'L', lower.length / height, halfWidth, lower, height) === 0;
}

/**
 * Overwrites the columns in X with A⁻¹X, given the factor from `factorDefiniteBand`. Both must be
 * finite: testing that at each step of an iteration would take a fifth of its time.
 */
export function solveDefiniteBandInPlace(factor: Float64Array, halfWidth: number, X: Float64Array): void {
  const height = halfWidth + 1;
  const n = factor.length / height;
  currentBackend().call('dpbtrs', ['L', n, halfWidth, X.length / n, factor, height, X, n, new Int32Array(1)]);
}

export interface TridiagonalMatrix {
  below: Float64Array;
  diagonal: Float64Array;
  above: Float64Array;
}

/**
 * Overwrites the columns in X with T⁻¹X, and all of T with its pivoted factors. False if T is
 * singular.
 */
export function solveTridiagonalInPlace({ below, diagonal, above }: TridiagonalMatrix, X: Float64Array): boolean {
  const n = diagonal.length;
  return lapack('dgtsv', n, X.length / n, below, diagonal, above, X, n) === 0;
}
