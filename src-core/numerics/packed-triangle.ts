/**
 * Triangular matrices that grow by a column at a time, and their extreme singular values by Lanczos
 * steps with full reorthogonalisation: O(n²) a step, where a decomposition for every new column
 * would cost O(n³). RᵀR is never formed, so small values keep their digits.
 */
import { createRandom } from '../base/random';
import { symmetricEigen } from '../linalg/eigen';
import { column, matrixOf } from '../linalg/matrix';
import { addScaledInPlace, dot, norm, scaleInPlace, vectorOf } from '../linalg/vector';

/** Upper triangular, by columns: column j holds its j + 1 leading entries. */
export type PackedTriangle = readonly Float64Array[];

/** Of a Ritz pair's residual; the value errs by about its square. */
const TOLERANCE = 1e-10;
/** A test costs an eigenvalue problem of the order of the steps so far. */
const STEPS_BETWEEN_TESTS = 5;

/** Solves Rx = b, with as many of R's leading columns as b has entries. */
export function solvePacked(R: PackedTriangle, b: Float64Array): Float64Array {
  const x = b.slice();
  for (let j = x.length - 1; j >= 0; j--) {
    const r = R[j];
    const factor = x[j] / r[j];
    x[j] = factor;
    for (let i = 0; i < j; i++) x[i] -= factor * r[i];
  }
  return x;
}

function solveTransposed(R: PackedTriangle, b: Float64Array): Float64Array {
  const x = b.slice();
  for (let j = 0; j < x.length; j++) {
    const r = R[j];
    let rest = x[j];
    for (let i = 0; i < j; i++) rest -= r[i] * x[i];
    x[j] = rest / r[j];
  }
  return x;
}

function times(R: PackedTriangle, x: Float64Array): Float64Array {
  const y = new Float64Array(x.length);
  R.forEach((r, j) => addScaledInPlace(y.subarray(0, j + 1), x[j], r));
  return y;
}

function timesTransposed(R: PackedTriangle, y: Float64Array): Float64Array {
  return vectorOf(R.length, (j) => dot(R[j], y.subarray(0, j + 1)));
}

/**
 * The largest eigenvalue, and its vector, of the symmetric matrix with α on its diagonal and β
 * beside it.
 */
function topRitzPair(alpha: number[], beta: number[]): { value: number; weights: Float64Array } {
  const m = alpha.length;
  const T = matrixOf(m, m, (i, j) => {
    if (i === j) return alpha[i];
    return Math.abs(i - j) === 1 ? beta[Math.min(i, j)] : 0;
  });
  const { values, vectors } = symmetricEigen(T);
  return { value: values[m - 1], weights: column(vectors, m - 1) };
}

type Operator = (x: Float64Array) => Float64Array;

/** The unit vector of length n that `apply` stretches most. The start is the same at every call. */
function topSingularVector(n: number, apply: Operator, applyTransposed: Operator): Float64Array {
  const random = createRandom();
  const V = [vectorOf(n, () => random.normal())];
  scaleInPlace(V[0], 1 / norm(V[0]));
  const alpha: number[] = [];
  const beta: number[] = [];
  // This factor on each product keeps the squared singular values in range.
  const damping = 1 / norm(apply(V[0]));
  for (let m = 1; ; m++) {
    const image = apply(V[m - 1]);
    scaleInPlace(image, damping);
    const w = applyTransposed(image);
    scaleInPlace(w, damping);
    alpha.push(dot(w, V[m - 1]));
    for (let pass = 0; pass < 2; pass++) {
      for (const v of V) addScaledInPlace(w, -dot(w, v), v);
    }
    const length = norm(w);
    beta.push(length);
    const isLast = m === n || !(length > TOLERANCE * Math.max(...alpha));
    if (isLast || m % STEPS_BETWEEN_TESTS === 0) {
      const { value, weights } = topRitzPair(alpha, beta);
      const residual = Math.abs(length * weights[m - 1]);
      if (isLast || residual <= TOLERANCE * value) {
        const x = new Float64Array(n);
        V.forEach((v, k) => addScaledInPlace(x, weights[k], v));
        return x;
      }
    }
    scaleInPlace(w, 1 / length);
    V.push(w);
  }
}

/** With the right singular vector. R may have no zero on its diagonal. */
export function smallestSingularPair(R: PackedTriangle): { value: number; vector: Float64Array } {
  const solveWithTranspose: Operator = (x) => solveTransposed(R, x);
  const start = topSingularVector(R.length, solveWithTranspose, (x) => solvePacked(R, x));
  // One step of inverse iteration more makes the residual small even where the columns differ
  // greatly in size.
  const left = solveTransposed(R, start);
  scaleInPlace(left, 1 / norm(left));
  const vector = solvePacked(R, left);
  const value = 1 / norm(vector);
  scaleInPlace(vector, value);
  return { value, vector };
}

/** In the 2-norm. */
export function packedCondition(R: PackedTriangle): number {
  const apply: Operator = (x) => times(R, x);
  const top = topSingularVector(R.length, apply, (y) => timesTransposed(R, y));
  return norm(apply(top)) / smallestSingularPair(R).value;
}
