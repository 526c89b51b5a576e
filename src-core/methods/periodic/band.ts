/** Modes of symmetric band matrices, which are given as sparse ones. */
import type { Context } from '../../base/context';
import { halfBandwidth } from '../../linalg/band-inertia';
import { lapack } from '../../linalg/lapack/call';
import { column, zeros } from '../../linalg/matrix';
import { applyToVector } from '../../linalg/operations';
import { forEachEntry } from '../../linalg/sparse/matrix';
import { EPSILON, type Matrix, type SparseMatrix } from '../../linalg/types';
import { addScaledInPlace, dot, maxAbs, scaleInPlace, vectorOf } from '../../linalg/vector';

/** M-orthonormal modes by three steps of inverse iteration each. `size` bounds the spectrum. */
export function bandModes(
  K: SparseMatrix,
  M: SparseMatrix,
  values: Float64Array,
  size: number,
  { random, progress }: Context,
): Matrix {
  const n = K.rows;
  const r = Math.max(halfBandwidth(K), halfBandwidth(M));
  const X = zeros(n, values.length);
  const height = 3 * r + 1;
  const pivots = new Int32Array(n);
  const unit = size * maxAbs(M.values);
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
