/** Four O(n) solvers for a tridiagonal matrix with corners (Björck and Golub, §3). */
import { refuse } from '../../base/errors';
import { lapack } from '../../linalg/lapack/call';
import { foldedPlace, type Cyclic } from '../../models/structured/periodic';

export const refuseSingular = (): never =>
  refuse('singular', 'The matrix is singular, or too nearly so for this method.', 'model');
const refuseIndefinite = (): never =>
  refuse(
    'invalid-option',
    'This method needs a symmetric positive definite matrix. Use periodic-lu.',
    'options.method',
  );
const positive = (pivot: number): number =>
  pivot > 0
    ? pivot
    : pivot === 0
      ? refuse('singular', 'The matrix is singular, not positive definite.', 'model')
      : refuseIndefinite();

function requireSymmetric({ b, c }: Cyclic): void {
  if (b !== c && b.some((value, k) => value !== c[k])) refuseIndefinite();
}

/** §3a: LDL', in which t fills the last column. */
function ldl(ring: Cyclic, f: Float64Array): Float64Array {
  requireSymmetric(ring);
  const d = ring.a.slice();
  const b = ring.b;
  const x = f.slice();
  const last = f.length - 1;
  const t = new Float64Array(last);
  t[0] = b[last];
  t[last - 1] += b[last - 1];
  for (let i = 0; i < last; i++) {
    const m = t[i] / positive(d[i]);
    d[last] -= m * t[i];
    x[last] -= m * x[i];
    if (i + 1 === last) break;
    const l = b[i] / d[i];
    d[i + 1] -= l * b[i];
    t[i + 1] -= l * t[i];
    x[i + 1] -= l * x[i];
  }
  x[last] /= positive(d[last]);
  for (let i = last - 1; i >= 0; i--) x[i] = (x[i] - t[i] * x[last] - (i + 1 < last ? b[i] * x[i + 1] : 0)) / d[i];
  return x;
}

/** §3b: eliminating the odd stations leaves a ring of half the size. */
function oddEven(a: Float64Array, b: Float64Array, f: Float64Array): Float64Array {
  const n = a.length;
  if (n === 1) return Float64Array.of(f[0] / positive(a[0] + 2 * b[0]));
  const m = (n + 1) >> 1;
  const [A, B, F, x] = [m, m, m, n].map((length) => new Float64Array(length));
  for (let j = 0; j < m; j++) {
    A[j] = a[2 * j];
    F[j] = f[2 * j];
  }
  B[m - 1] = b[n - 1];
  for (let i = 1; i < n; i += 2) {
    const j = i >> 1;
    const k = (j + 1) % m;
    const left = b[i - 1] / positive(a[i]);
    const right = b[i] / a[i];
    A[j] -= left * b[i - 1];
    A[k] -= right * b[i];
    B[j] = -left * b[i];
    F[j] -= left * f[i];
    F[k] -= right * f[i];
  }
  const X = oddEven(A, B, F);
  for (let j = 0; j < m; j++) x[2 * j] = X[j];
  for (let i = 1; i < n; i += 2) x[i] = (f[i] - b[i - 1] * x[i - 1] - b[i] * x[(i + 1) % n]) / a[i];
  return x;
}

/** §3c and §3e: A = T + uv', by (3.6). */
function rankOne({ a, b, c }: Cyclic, f: Float64Array): Float64Array {
  const n = a.length;
  const last = a.length - 1;
  const d = a.slice();
  const sigma = -Math.abs(b[last]) || -1;
  const ratio = c[last] / sigma;
  d[0] -= sigma;
  d[last] -= b[last] * ratio;
  const Y = new Float64Array(2 * n);
  Y.set(f);
  Y[n] = sigma;
  Y[n + last] = b[last];
  if (lapack('dgtsv', n, 2, c.slice(0, last), d, b.slice(0, last), Y, n) > 0)
    refuse('singular', 'The opened ring is singular, though the ring may not be. Use periodic-lu.', 'options.method');
  const factor = (Y[0] + ratio * Y[last]) / (1 + Y[n] + ratio * Y[n + last]);
  return f.map((_, k) => Y[k] - factor * Y[n + k]);
}

/** §3d: pivoted LU of the five-diagonal form. */
function foldedLU({ a, b, c }: Cyclic, f: Float64Array): Float64Array {
  const n = a.length;
  const band = new Float64Array(7 * n);
  const y = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    const i = foldedPlace(k, n);
    const j = foldedPlace((k + 1) % n, n);
    band[4 + 7 * i] = a[k];
    band[4 + i + 6 * j] = b[k];
    band[4 + j + 6 * i] = c[k];
    y[i] = f[k];
  }
  if (lapack('dgbsv', n, 2, 2, 1, band, 7, new Int32Array(n), y, n) > 0) refuseSingular();
  return f.map((_, k) => y[foldedPlace(k, n)]);
}

export function ringTimes({ a, b, c }: Cyclic, x: Float64Array): Float64Array {
  const y = new Float64Array(x.length);
  const last = x.length - 1;
  for (let k = 0, before = last; k <= last; before = k++)
    y[k] = c[before] * x[before] + a[k] * x[k] + b[k] * x[k < last ? k + 1 : 0];
  return y;
}

/** The largest row sum. */
export function ringNorm({ a, b, c }: Cyclic): number {
  let largest = 0;
  for (let k = 0, before = a.length - 1; k < a.length; before = k++)
    largest = Math.max(largest, Math.abs(c[before]) + Math.abs(a[k]) + Math.abs(b[k]));
  return largest;
}

export const RING_SOLVERS: Record<string, ((ring: Cyclic, f: Float64Array) => Float64Array) | undefined> = {
  'periodic-ldl': ldl,
  'odd-even': (ring, f) => {
    requireSymmetric(ring);
    return oddEven(ring.a, ring.b, f);
  },
  'rank-one': rankOne,
  'periodic-lu': foldedLU,
};
