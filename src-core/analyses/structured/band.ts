/** Eigenvalues and modes of symmetric band matrices, which are given as sparse ones. */
import { lapack, lapackOrRefuse, real, scratch } from '../../linalg/lapack/call';
import { column, zeros } from '../../linalg/matrix';
import { applyToVector } from '../../linalg/operations';
import { forEachEntry } from '../../linalg/sparse/matrix';
import { EPSILON, type Matrix, type SparseMatrix } from '../../linalg/types';
import { addScaledInPlace, dot, maxAbs, scaleInPlace, vectorOf } from '../../linalg/vector';
import type { Context } from '../analysis';

export function halfBandwidth(A: SparseMatrix): number {
  let r = 0;
  forEachEntry(A, (i, j) => {
    r = Math.max(r, Math.abs(i - j));
  });
  return r;
}

export function lowerBand(A: SparseMatrix, r: number, divisor: number = 1): Float64Array {
  const band = new Float64Array((r + 1) * A.rows);
  const { columnStarts, rowIndices, values } = A;
  for (let j = 0; j < A.cols; j++)
    for (let k = columnStarts[j]; k < columnStarts[j + 1]; k++)
      if (rowIndices[k] >= j) band[rowIndices[k] + j * r] = values[k] / divisor;
  return band;
}

/** `count` eigenvalues of Kx = λMx from index `first` on, by band reduction in O(rn²). M defaults to I. */
export function bandEigenvalues(K: SparseMatrix, first: number, count: number, M?: SparseMatrix): Float64Array {
  const [n, r, unit] = [K.rows, Math.max(halfBandwidth(K), M ? halfBandwidth(M) : 0), maxAbs(K.values) || 1];
  const [w, band] = [new Float64Array(n), lowerBand(K, r, unit)];
  // Past a tenth of the spectrum, the QR iteration for all of it is quicker than bisection.
  const [range, start] = count > n / 10 ? ['A', first] : ['I', 0];
  const rest = [
    real(0),
    1,
    real(0),
    real(0),
    first + 1,
    first + count,
    real(0),
    new Int32Array(1),
    w,
    real(0),
    1,
    scratch(7 * n),
    scratch(5 * n),
    scratch(n),
  ];
  if (M) lapackOrRefuse('dsbgvx', 'N', range, 'L', n, r, r, band, r + 1, lowerBand(M, r), r + 1, ...rest);
  else lapackOrRefuse('dsbevx', 'N', range, 'L', n, r, band, r + 1, ...rest);
  return w.slice(start, start + count).map((value) => value * unit);
}

/** M-orthonormal modes by three steps of inverse iteration each. `size` bounds the spectrum. */
export function bandModes(
  K: SparseMatrix,
  M: SparseMatrix,
  values: Float64Array,
  size: number,
  { random, progress }: Context,
): Matrix {
  const [n, r] = [K.rows, Math.max(halfBandwidth(K), halfBandwidth(M))];
  const [X, height, pivots, unit] = [zeros(n, values.length), 3 * r + 1, new Int32Array(n), size * maxAbs(M.values)];
  values.forEach((value, k) => {
    progress(k / values.length, 'Mode shapes');
    const band = new Float64Array(height * n);
    const shift = value + 4 * EPSILON * size;
    forEachEntry(K, (i, j, entry) => {
      band[2 * r + i - j + j * height] += entry / unit;
    });
    forEachEntry(M, (i, j, entry) => {
      band[2 * r + i - j + j * height] -= (shift * entry) / unit;
    });
    lapack('dgbtrf', n, n, r, r, band, height, pivots);
    for (let j = 0; j < n; j++) band[2 * r + j * height] ||= EPSILON;
    let x = vectorOf(n, () => random.normal());
    for (let step = 0; step < 3; step++) {
      x = applyToVector(M, x);
      lapack('dgbtrs', 'N', n, r, r, 1, band, height, pivots, x, n);
      for (let pass = 0; pass < 2; pass++) {
        const Mx = applyToVector(M, x);
        for (let j = k - 1; j >= 0 && value - values[j] <= 1e-3 * size; j--)
          addScaledInPlace(x, -dot(column(X, j), Mx), column(X, j));
      }
      scaleInPlace(x, 1 / Math.sqrt(dot(x, applyToVector(M, x))));
    }
    column(X, k).set(x);
  });
  return X;
}
