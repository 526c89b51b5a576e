/** The modes of a symmetric band pencil whose eigenvalues are known. */
import type { Context } from '../../base/context';
import { halfBandwidth } from '../../linalg/band-inertia';
import { bandPlace, factorNearlySingularBand, zeroBand, type BandMatrix } from '../../linalg/band-solve';
import { column, zeros } from '../../linalg/matrix';
import { applyToVector } from '../../linalg/operations';
import { forEachEntry } from '../../linalg/sparse/matrix';
import { EPSILON, type Matrix, type SparseMatrix } from '../../linalg/types';
import { addScaledInPlace, dot, maxAbs, norm, scaleInPlace, vectorOf } from '../../linalg/vector';

/** With an eigenvalue that is right to rounding, this many steps converge from any start. */
const INVERSE_ITERATIONS = 3;
/**
 * The shift lies this share of the spectrum's size beside the eigenvalue, so that the matrix is
 * seldom exactly singular.
 */
const SHIFT_OFFSET = 4 * EPSILON;
/**
 * Eigenvalues nearer than this share of the spectrum's size form a cluster, as in LAPACK's dstein.
 */
const CLUSTER_GAP = 1e-3;
/** Gram-Schmidt twice is enough. */
const ORTHOGONALIZATION_PASSES = 2;

/** Kx = λMx. */
export interface BandPencil {
  K: SparseMatrix;
  M: SparseMatrix;
}

/** (K - shift M) / unit. */
function shiftedBand({ K, M }: BandPencil, r: number, shift: number, unit: number): BandMatrix {
  const band = zeroBand(K.rows, r);
  const { data } = band;
  forEachEntry(K, (i, j, entry) => {
    data[bandPlace(r, i, j)] += entry / unit;
  });
  forEachEntry(M, (i, j, entry) => {
    data[bandPlace(r, i, j)] -= (shift * entry) / unit;
  });
  return band;
}

function orthonormalizeInPlace(x: Float64Array, M: SparseMatrix, others: Float64Array[]): void {
  for (let pass = 0; pass < ORTHOGONALIZATION_PASSES && others.length > 0; pass++) {
    const Mx = applyToVector(M, x);
    for (const other of others) addScaledInPlace(x, -dot(other, Mx), other);
  }
  scaleInPlace(x, 1 / Math.sqrt(dot(x, applyToVector(M, x))));
}

/**
 * Needs: rising eigenvalues that are right to the rounding of `size`, which bounds the spectrum.
 * Returns: M-orthonormal modes, a column for each. It tests nothing; `modeResiduals` tells how good
 * they are.
 * Method: inverse iteration from random starts, orthogonalised within each cluster.
 * Cost: O(nr²) a mode, and O(n) more for each earlier mode of its cluster.
 */
export function bandModes(
  pencil: BandPencil,
  values: Float64Array,
  size: number,
  { random, progress }: Context,
): Matrix {
  const { K, M } = pencil;
  const r = Math.max(halfBandwidth(K), halfBandwidth(M));
  const unit = size * maxAbs(M.values);
  const X = zeros(K.rows, values.length);
  for (const [k, value] of values.entries()) {
    progress(k / values.length, 'Mode shapes');
    const solveInPlace = factorNearlySingularBand(shiftedBand(pencil, r, value + SHIFT_OFFSET * size, unit));
    const cluster: Float64Array[] = [];
    for (let j = k - 1; j >= 0 && value - values[j] <= CLUSTER_GAP * size; j--) cluster.push(column(X, j));

    let x = vectorOf(K.rows, () => random.normal());
    for (let step = 0; step < INVERSE_ITERATIONS; step++) {
      x = applyToVector(M, x);
      solveInPlace(x);
      orthonormalizeInPlace(x, M, cluster);
    }
    column(X, k).set(x);
  }
  return X;
}

/** |Kx - λMx| / |x| for each mode. */
export function modeResiduals({ K, M }: BandPencil, values: Float64Array, X: Matrix): Float64Array {
  return values.map((value, k) => {
    const x = column(X, k);
    const r = applyToVector(K, x);
    addScaledInPlace(r, -value, applyToVector(M, x));
    return norm(r) / norm(x);
  });
}
