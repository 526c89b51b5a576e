/**
 * Pole placement for one input.
 *
 * Needs a controllable problem of rank one; poles may repeat. Returns the gain, which is unique,
 * and the closed loop's Schur vectors. It has no tolerance, does not iterate and does not fail, but
 * the poles of an exact gain may be very sensitive.
 *
 * In Hessenberg form a pole's eigenvector is known before the gain. It is built from the bottom
 * while rotations turn it into the first coordinate, which leaves one equation for one entry of the
 * gain. Petkov, Christov and Konstantinov, "Numerically stable algorithm for pole assignment of
 * linear single-input systems", 1986, section 3. Backward stable; about 6n³ operations.
 */
import { copy, entry, identity, zeros } from '../../../linalg/matrix';
import { timesTranspose } from '../../../linalg/product';
import type { Complex, Matrix } from '../../../linalg/types';
import { indexOfMaximum } from '../../../linalg/vector';
import { groupPoles } from '../poles';
import type { Deflation, PlacementProblem } from '../problem';

/** The plant (H, b) in the states Q'x. */
interface Workspace {
  H: Matrix;
  b: Float64Array;
  Q: Matrix;
  /** The first state that has no pole yet. */
  top: number;
}

/** Rotates `count` pairs of entries, `stride` apart. The first pair is `start` and `start + offset`. */
function rotatePairs(
  a: Float64Array,
  start: number,
  offset: number,
  stride: number,
  count: number,
  c: number,
  s: number,
): void {
  for (let k = 0, at = start; k < count; k++, at += stride) {
    const first = a[at];
    a[at] = c * first + s * a[at + offset];
    a[at + offset] = c * a[at + offset] - s * first;
  }
}

/**
 * The rotation of the states i - 1 and i that clears `leader[i]`, applied to the plant and the
 * `vectors`.
 */
function rotateStates({ H, b, Q, top }: Workspace, i: number, leader: Float64Array, vectors: Float64Array[]): void {
  const n = H.rows;
  const length = Math.hypot(leader[i - 1], leader[i]);
  if (length === 0) return;
  const c = leader[i - 1] / length;
  const s = leader[i] / length;
  // A double step's bulge reaches three places below the diagonal.
  const left = Math.max(top, i - 3);
  const bottom = Math.min(n, i + 3);
  rotatePairs(H.data, i - 1 + left * n, 1, n, n - left, c, s); // Two rows of H.
  rotatePairs(H.data, top + (i - 1) * n, n, 1, bottom - top, c, s); // Two columns of H.
  rotatePairs(Q.data, (i - 1) * n, n, 1, n, c, s);
  rotatePairs(b, i - 1, 1, 1, 1, c, s);
  for (const vector of vectors) rotatePairs(vector, i - 1, 1, 1, 1, c, s);
  leader[i] = 0;
}

/** Finds row i - 1 of V from row i of HV = VS, and rescales V so that it cannot overflow. */
function extendUpwards(H: Matrix, S: number[][], V: Float64Array[], i: number): void {
  const end = Math.min(H.rows, i + 3);
  let largest = 0;
  V.forEach((v, k) => {
    let total = 0;
    for (let l = 0; l < V.length; l++) total += V[l][i] * S[l][k];
    for (let j = i; j < end; j++) total -= entry(H, i, j) * v[j];
    v[i - 1] = total / entry(H, i, i - 1);
    for (let j = i - 1; j < end; j++) largest = Math.max(largest, Math.abs(v[j]));
  });
  for (const v of V) {
    for (let j = i - 1; j < end; j++) v[j] /= largest;
  }
}

/**
 * Rotates the solution V of HV = VS into the first columns. For a real pole S is the pole; for
 * p ± iq it is [p 1; -q² p], whose vectors stay independent as q tends to 0. Returns the columns of
 * V, which is then upper triangular.
 */
function rotateEigenvectors(work: Workspace, S: number[][]): Float64Array[] {
  const { H, top } = work;
  const n = H.rows;
  const V = S.map(() => new Float64Array(n));
  V[0][n - 1] = 1;
  if (n - 1 > top) extendUpwards(H, S, V, n - 1);
  for (let i = n - 1; i > top; i--) {
    if (i - 1 > top) extendUpwards(H, S, V, i - 1);
    for (let k = 0; k < V.length && i + k < n; k++) rotateStates(work, i + k, V[k], V);
    // The eigenvectors' equation has now pushed the bulge out of this row.
    const cleared = i + V.length;
    if (cleared >= n) continue;
    for (let j = i - 1; j < cleared - 1; j++) H.data[cleared + j * n] = 0;
  }
  return V;
}

/** Deflates a real pole or a pair. Returns the closed loop's diagonal block by rows: for a pair, (17). */
function deflate(work: Workspace, { re: p, im: q }: Complex): number[][] {
  if (q === 0) {
    rotateEigenvectors(work, [[p]]);
    return [[p]];
  }
  const [x, y] = rotateEigenvectors(work, [
    [p, 1],
    [-q * q, p],
  ]);
  const { top } = work;
  const along = (q * y[top]) / x[top];
  const across = (q * y[top + 1]) / x[top];
  return [
    [p - q * along, (x[top] / y[top + 1]) * (1 + along * along)],
    [-q * across, p + q * along],
  ];
}

export function placeByHessenberg({ A, B, poles }: PlacementProblem): Deflation {
  const n = A.rows;
  const work: Workspace = { H: copy(A), b: B.data.slice(), Q: identity(n), top: 0 };
  const { H, b, Q } = work;
  const gain = zeros(B.cols, n);
  for (const { pole, members } of groupPoles(poles)) {
    const { top } = work;
    const diagonalBlock = deflate(work, pole);
    // Each row that the input now enters gives the same gain; the largest entry of b gives it best.
    const i = indexOfMaximum(b.slice(top, top + members.length + 1).map(Math.abs));
    for (let j = 0; j < members.length; j++) {
      const wanted = diagonalBlock[i]?.[j] ?? 0;
      gain.data[top + j] = (entry(H, top + i, top + j) - wanted) / b[top + i];
    }
    work.top += members.length;
  }
  return { G: timesTranspose(gain, Q), Q };
}
