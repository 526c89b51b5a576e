/**
 * Eigenvalue problems of the symmetric tridiagonal matrix with diagonal d and the n - 1 entries e beside it. Each answer
 * is verified, and found another way if it fails.
 */
import type { SymmetricEigensystem } from './eigen';
import { INTEGER_WORK, lapack, lead, real, scratch, WORK } from './lapack/call';
import { frobeniusNorm, zeros } from './matrix';
import type { Matrix } from './types';
import { maxAbs } from './vector';
import { act, bounded, distance, keepsLength, probe, toleranceFor, weighted } from './verify/probe';
import { firstVerified } from './verify/retry';

/** Within a factor of 3 of the matrix's norm. */
const sizeOf = (d: Float64Array, e: Float64Array): number => bounded(maxAbs(d) + 2 * maxAbs(e));

/** Divide and conquer first, and then the QR iteration. */
function* eigensystems(d: Float64Array, e: Float64Array): Generator<SymmetricEigensystem | null> {
  const n = d.length;
  const vectors = zeros(n);
  const workspaces = { dstevd: [WORK, INTEGER_WORK], dstev: [scratch(2 * n)] } as const;
  for (const [routine, workspace] of Object.entries(workspaces)) {
    const values = d.slice();
    const info = lapack(routine, 'V', n, values, Float64Array.of(...e, 0), vectors, lead(vectors), ...workspace);
    yield info > 0 ? null : { values, vectors };
  }
}

/** V keeps lengths, and TV = VΛ. */
function isEigensystem(d: Float64Array, e: Float64Array, { values, vectors: V }: SymmetricEigensystem): boolean {
  const n = d.length;
  const size = sizeOf(d, e);
  const x = probe(n, size);
  const Vx = act(V, x) as Matrix;
  const TVx = weighted(Vx, d);
  for (let i = 0; i + 1 < n; i++) {
    TVx.data[i] += e[i] * Vx.data[i + 1];
    TVx.data[i + 1] += e[i] * Vx.data[i];
  }
  return (
    values.every((value, k) => k === 0 || value >= values[k - 1]) &&
    keepsLength(x, Vx) &&
    distance(TVx, act(V, weighted(x, values))) <= toleranceFor(n) * (size * frobeniusNorm(x))
  );
}

/** All eigenvalues, rising, with orthonormal vectors. O(n³) at worst, and O(n²) to verify. */
export function tridiagonalEigen(d: Float64Array, e: Float64Array): SymmetricEigensystem {
  return firstVerified('tridiagonal eigenvectors', eigensystems(d, e), (found) => isEigensystem(d, e, found));
}

/** Bisection first, and then the QR iteration for all. */
function* selections(d: Float64Array, e: Float64Array, first: number, count: number): Generator<Float64Array | null> {
  const n = d.length;
  const values = new Float64Array(n);
  const found = new Int32Array(1);
  const selection = [real(0), real(0), first + 1, first + count, real(0)];
  const workspace = [scratch(n), scratch(n), scratch(4 * n), scratch(3 * n)];
  const info = lapack('dstebz', 'I', 'E', n, ...selection, d, e, found, new Int32Array(1), values, ...workspace);
  yield info > 0 || found[0] !== count ? null : values.slice(0, count);
  values.set(d);
  yield lapack('dsterf', n, values, e.slice()) > 0 ? null : values.slice(first, first + count);
}

/** Sturm's count of the eigenvalues below x. */
function countBelow(d: Float64Array, e: Float64Array, x: number): number {
  let below = 0;
  let pivot = 1;
  for (let i = 0; i < d.length; i++) {
    pivot = d[i] - x - (i > 0 ? e[i - 1] * (e[i - 1] / pivot) : 0) || Number.MIN_VALUE;
    if (pivot < 0) below++;
  }
  return below;
}

/** `count` rising eigenvalues from index `first` on, in O(n) each. */
export function tridiagonalEigenvalues(d: Float64Array, e: Float64Array, first: number, count: number): Float64Array {
  const margin = toleranceFor(d.length) * sizeOf(d, e);
  return firstVerified('tridiagonal eigenvalues', selections(d, e, first, count), (values) =>
    values.every(
      (value, k) => countBelow(d, e, value - margin) <= first + k && countBelow(d, e, value + margin) > first + k,
    ),
  );
}
