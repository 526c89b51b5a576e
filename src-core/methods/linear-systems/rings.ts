/**
 * Four direct solvers of Ax = f for a tridiagonal matrix with corners, each in O(n). Björck and
 * Golub, "Eigenproblems for matrices associated with periodic boundary conditions", 1975, section
 * 3. Each refuses a zero pivot, and the two that do not pivot refuse a matrix that is not symmetric
 * positive definite.
 */
import { refuse, refuseOption } from '../../base/errors';
import { bandPlace, solveBandInPlace, solveTridiagonalInPlace, zeroBand } from '../../linalg/band-solve';
import { foldedPlace, type Cyclic } from '../../models/structured/periodic';

/** A ring whose stations are taken from its two ends in turn has five diagonals. */
const FOLDED_HALF_WIDTH = 2;

export function refuseSingular(): never {
  refuse('singular', 'The matrix is singular, or too nearly so for this method.', 'model');
}

function refuseIndefinite(): never {
  refuseOption('method', 'This method needs a symmetric positive definite matrix. Use periodic-lu.');
}

function requirePositive(pivot: number): number {
  if (pivot > 0) return pivot;
  if (pivot === 0) refuse('singular', 'The matrix is singular, not positive definite.', 'model');
  refuseIndefinite();
}

function requireSymmetric({ b, c }: Cyclic): void {
  if (b !== c && b.some((value, k) => value !== c[k])) refuseIndefinite();
}

/** Section 3a: LDL', in which t fills the last column. */
function solveByLDL(ring: Cyclic, f: Float64Array): Float64Array {
  requireSymmetric(ring);
  const { b } = ring;
  const last = f.length - 1;
  const d = ring.a.slice();
  const x = f.slice();
  const t = new Float64Array(last);
  t[0] = b[last];
  t[last - 1] += b[last - 1];

  for (let i = 0; i < last; i++) {
    const ofLastRow = t[i] / requirePositive(d[i]);
    d[last] -= ofLastRow * t[i];
    x[last] -= ofLastRow * x[i];
    if (i + 1 === last) break;
    const ofNextRow = b[i] / d[i];
    d[i + 1] -= ofNextRow * b[i];
    t[i + 1] -= ofNextRow * t[i];
    x[i + 1] -= ofNextRow * x[i];
  }

  x[last] /= requirePositive(d[last]);
  for (let i = last - 1; i >= 0; i--) {
    const fromNext = i + 1 < last ? b[i] * x[i + 1] : 0;
    x[i] = (x[i] - t[i] * x[last] - fromNext) / d[i];
  }
  return x;
}

/**
 * Eliminating the odd stations leaves a ring of half the size, with the diagonal A, the couplings B
 * and the right side F.
 */
function reduceCyclically(a: Float64Array, b: Float64Array, f: Float64Array): Float64Array {
  const n = a.length;
  if (n === 1) return Float64Array.of(f[0] / requirePositive(a[0] + 2 * b[0]));
  const m = (n + 1) >> 1;
  const A = new Float64Array(m);
  const B = new Float64Array(m);
  const F = new Float64Array(m);
  for (let j = 0; j < m; j++) {
    A[j] = a[2 * j];
    F[j] = f[2 * j];
  }
  B[m - 1] = b[n - 1];
  for (let i = 1; i < n; i += 2) {
    const before = i >> 1;
    const after = (before + 1) % m;
    const left = b[i - 1] / requirePositive(a[i]);
    const right = b[i] / a[i];
    A[before] -= left * b[i - 1];
    A[after] -= right * b[i];
    B[before] = -left * b[i];
    F[before] -= left * f[i];
    F[after] -= right * f[i];
  }

  const X = reduceCyclically(A, B, F);
  const x = new Float64Array(n);
  for (let j = 0; j < m; j++) x[2 * j] = X[j];
  for (let i = 1; i < n; i += 2) x[i] = (f[i] - b[i - 1] * x[i - 1] - b[i] * x[(i + 1) % n]) / a[i];
  return x;
}

/** Section 3b. */
function solveByOddEven(ring: Cyclic, f: Float64Array): Float64Array {
  requireSymmetric(ring);
  return reduceCyclically(ring.a, ring.b, f);
}

/**
 * Sections 3c and 3e: A = T + uv' with T tridiagonal, solved by (3.6). u and v are zero but for
 * their ends, and v₁ = 1.
 */
function solveByRankOne({ a, b, c }: Cyclic, f: Float64Array): Float64Array {
  const n = a.length;
  const last = n - 1;
  const uFirst = -Math.abs(b[last]) || -1;
  const uLast = b[last];
  const vLast = c[last] / uFirst;
  const T = { below: c.slice(0, last), diagonal: a.slice(), above: b.slice(0, last) };
  T.diagonal[0] -= uFirst;
  T.diagonal[last] -= uLast * vLast;

  // Ty = f and Tz = u are solved together.
  const columns = new Float64Array(2 * n);
  const y = columns.subarray(0, n);
  const z = columns.subarray(n);
  y.set(f);
  z[0] = uFirst;
  z[last] = uLast;
  if (!solveTridiagonalInPlace(T, columns)) {
    refuse('singular', 'The opened ring is singular, though the ring may not be. Use periodic-lu.', 'options.method');
  }
  const factor = (y[0] + vLast * y[last]) / (1 + z[0] + vLast * z[last]);
  return y.map((value, k) => value - factor * z[k]);
}

/** Section 3d: pivoted LU of the five-diagonal form. */
function solveByFoldedLU({ a, b, c }: Cyclic, f: Float64Array): Float64Array {
  const n = a.length;
  const band = zeroBand(n, FOLDED_HALF_WIDTH);
  const { data } = band;
  const y = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    const i = foldedPlace(k, n);
    const j = foldedPlace((k + 1) % n, n);
    data[bandPlace(FOLDED_HALF_WIDTH, i, i)] = a[k];
    data[bandPlace(FOLDED_HALF_WIDTH, i, j)] = b[k];
    data[bandPlace(FOLDED_HALF_WIDTH, j, i)] = c[k];
    y[i] = f[k];
  }
  if (!solveBandInPlace(band, y)) refuseSingular();
  return f.map((_, k) => y[foldedPlace(k, n)]);
}

export const RING_SOLVERS = {
  'periodic-ldl': solveByLDL,
  'odd-even': solveByOddEven,
  'rank-one': solveByRankOne,
  'periodic-lu': solveByFoldedLU,
};

export type RingSolverName = keyof typeof RING_SOLVERS;

/** Ax. */
export function ringTimes({ a, b, c }: Cyclic, x: Float64Array): Float64Array {
  const y = new Float64Array(x.length);
  const last = x.length - 1;
  for (let k = 0; k <= last; k++) {
    const before = k > 0 ? k - 1 : last;
    const after = k < last ? k + 1 : 0;
    y[k] = c[before] * x[before] + a[k] * x[k] + b[k] * x[after];
  }
  return y;
}

/** The largest row sum. */
export function ringNorm({ a, b, c }: Cyclic): number {
  const last = a.length - 1;
  let largest = 0;
  for (let k = 0; k <= last; k++) {
    const before = k > 0 ? k - 1 : last;
    largest = Math.max(largest, Math.abs(c[before]) + Math.abs(a[k]) + Math.abs(b[k]));
  }
  return largest;
}
