/**
 * Pole placement for one input. In Hessenberg form a pole's eigenvector is known before the gain: it is built from the
 * bottom while rotations turn it into the first coordinate, which leaves one equation for one entry of the gain.
 *
 * Petkov, Christov and Konstantinov, "Numerically stable algorithm for pole assignment of linear single-input systems",
 * 1986, section 3. Backward stable; about 6n³ operations.
 */
import { copy, entry, identity, zeros } from '../../linalg/matrix';
import { timesTranspose } from '../../linalg/product';
import type { Complex, Matrix } from '../../linalg/types';
import { indexOfMaximum } from '../../linalg/vector';
import { groupPoles } from './poles';
import type { Deflation, Problem } from './problem';

interface Reduction {
  H: Matrix;
  b: Float64Array;
  Q: Matrix;
  /** The first state that has no pole yet. */
  top: number;
}

/** Entries `at` and `at + offset` turn into each other, `count` times, `stride` apart. */
function turn(a: Float64Array, at: number, offset: number, stride: number, count: number, c: number, s: number): void {
  for (let k = 0; k < count; k++, at += stride) {
    const first = a[at];
    a[at] = c * first + s * a[at + offset];
    a[at + offset] = c * a[at + offset] - s * first;
  }
}

/** The change of states i - 1 and i that clears `leader[i]`, applied to all that the reduction and the vectors hold. */
function rotate({ H, b, Q, top }: Reduction, i: number, leader: Float64Array, vectors: Float64Array[]): void {
  const n = H.rows;
  const length = Math.hypot(leader[i - 1], leader[i]);
  if (length === 0) return;
  const c = leader[i - 1] / length;
  const s = leader[i] / length;
  // A double step's bulge reaches three places below the diagonal.
  const left = Math.max(top, i - 3);
  turn(H.data, i - 1 + left * n, 1, n, n - left, c, s);
  turn(H.data, top + (i - 1) * n, n, 1, Math.min(n, i + 3) - top, c, s);
  turn(Q.data, (i - 1) * n, n, 1, n, c, s);
  turn(b, i - 1, 1, 1, 1, c, s);
  for (const vector of vectors) turn(vector, i - 1, 1, 1, 1, c, s);
  leader[i] = 0;
}

/**
 * Rotates the solution V of HV = VS into the first columns. For a real pole S is the pole; for p ± iq it is
 * [p 1; -q² p], whose vectors stay independent as q tends to 0. Returns V, which is then upper triangular.
 */
function rotateEigenvectors(reduction: Reduction, S: number[][]): Float64Array[] {
  const { H, top } = reduction;
  const n = H.rows;
  const V = S.map(() => new Float64Array(n));
  const extend = (i: number): void => {
    const end = Math.min(n, i + 3);
    let largest = 0;
    V.forEach((v, k) => {
      let total = 0;
      for (let l = 0; l < V.length; l++) total += V[l][i] * S[l][k];
      for (let j = i; j < end; j++) total -= entry(H, i, j) * v[j];
      v[i - 1] = total / entry(H, i, i - 1);
      for (let j = i - 1; j < end; j++) largest = Math.max(largest, Math.abs(v[j]));
    });
    for (const v of V) for (let j = i - 1; j < end; j++) v[j] /= largest;
  };
  V[0][n - 1] = 1;
  if (n - 1 > top) extend(n - 1);
  for (let i = n - 1; i > top; i--) {
    if (i - 1 > top) extend(i - 1);
    for (let k = 0; k < V.length && i + k < n; k++) rotate(reduction, i + k, V[k], V);
    // The eigenvectors' equation has now pushed the bulge out of this row.
    const cleared = i + V.length;
    for (let j = i - 1; j < cleared - 1 && cleared < n; j++) H.data[cleared + j * n] = 0;
  }
  return V;
}

/** Deflates a real pole or a pair, and returns the closed loop's diagonal block by rows: (17) of the paper for a pair. */
function deflate(reduction: Reduction, { re: p, im: q }: Complex): number[][] {
  if (q === 0) {
    rotateEigenvectors(reduction, [[p]]);
    return [[p]];
  }
  const [x, y] = rotateEigenvectors(reduction, [
    [p, 1],
    [-q * q, p],
  ]);
  const { top } = reduction;
  const along = (q * y[top]) / x[top];
  const across = (q * y[top + 1]) / x[top];
  return [
    [p - q * along, (x[top] / y[top + 1]) * (1 + along * along)],
    [-q * across, p + q * along],
  ];
}

export function placeByHessenberg({ A, B, poles }: Problem): Deflation {
  const n = A.rows;
  const reduction = { H: copy(A), b: B.data.slice(), Q: identity(n), top: 0 };
  const { H, b, Q } = reduction;
  const gain = zeros(B.cols, n);
  for (const { pole, members } of groupPoles(poles)) {
    const { top } = reduction;
    const target = deflate(reduction, pole);
    // Each row that the input now enters gives the same gain; the largest entry of b gives it best.
    const i = indexOfMaximum(b.slice(top, top + members.length + 1).map(Math.abs));
    members.forEach((_, j) => (gain.data[top + j] = (entry(H, top + i, top + j) - (target[i]?.[j] ?? 0)) / b[top + i]));
    reduction.top += members.length;
  }
  return { G: timesTranspose(gain, Q), Q };
}
