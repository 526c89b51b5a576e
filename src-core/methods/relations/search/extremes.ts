/**
 * The extreme singular values of a triangular matrix, by Lanczos steps with full reorthogonalisation: O(n²) a step,
 * where a decomposition for every term would cost O(n³). RᵀR is never formed, so small values keep their digits.
 */
import { createRandom } from '../../../base/random';
import { symmetricEigen } from '../../../linalg/eigen';
import { column, matrixOf } from '../../../linalg/matrix';
import { addScaledInPlace, dot, norm, scaleInPlace, vectorOf } from '../../../linalg/vector';

/** Upper triangular, by columns: column j holds its j + 1 leading entries. */
export type Triangle = readonly Float64Array[];

/** Of a Ritz pair's residual; the value errs by about its square. */
const TOLERANCE = 1e-10;
const STEPS_BETWEEN_TESTS = 5;

export function backSubstitute(R: Triangle, b: Float64Array): Float64Array {
  const x = b.slice();
  for (let j = x.length - 1; j >= 0; j--) {
    const r = R[j];
    const factor = (x[j] /= R[j][j]);
    for (let i = 0; i < j; i++) x[i] -= factor * r[i];
  }
  return x;
}

function forwardSubstitute(R: Triangle, b: Float64Array): Float64Array {
  const x = b.slice();
  for (let j = 0; j < x.length; j++) {
    const r = R[j];
    let rest = x[j];
    for (let i = 0; i < j; i++) rest -= r[i] * x[i];
    x[j] = rest / r[j];
  }
  return x;
}

function times(R: Triangle, x: Float64Array): Float64Array {
  const y = new Float64Array(x.length);
  R.forEach((r, j) => addScaledInPlace(y.subarray(0, j + 1), x[j], r));
  return y;
}

type Operator = (x: Float64Array) => Float64Array;

/** The unit vector that `first` stretches most; `second` is its transpose. */
function mostStretched(n: number, first: Operator, second: Operator, tolerance: number): Float64Array {
  const random = createRandom();
  const V = [vectorOf(n, () => random.normal())];
  scaleInPlace(V[0], 1 / norm(V[0]));
  const alpha = [] as number[];
  const beta = [] as number[];
  const unit = 1 / norm(first(V[0]));
  for (let m = 1; ; m++) {
    const half = first(V[m - 1]);
    scaleInPlace(half, unit);
    const w = second(half);
    scaleInPlace(w, unit);
    alpha.push(dot(w, V[m - 1]));
    for (let pass = 0; pass < 2; pass++) for (const v of V) addScaledInPlace(w, -dot(w, v), v);
    beta.push(norm(w));
    const isLast = m === n || !(beta[m - 1] > tolerance * Math.max(...alpha));
    if (isLast || m % STEPS_BETWEEN_TESTS === 0) {
      const T = matrixOf(m, m, (i, j) => (i === j ? alpha[i] : Math.abs(i - j) === 1 ? beta[Math.min(i, j)] : 0));
      const { values, vectors } = symmetricEigen(T);
      const s = column(vectors, m - 1);
      if (isLast || Math.abs(beta[m - 1] * s[m - 1]) <= tolerance * values[m - 1]) {
        const x = new Float64Array(n);
        V.forEach((v, k) => addScaledInPlace(x, s[k], v));
        return x;
      }
    }
    scaleInPlace(w, 1 / beta[m - 1]);
    V.push(w);
  }
}

/** For a matrix with no zero on its diagonal. */
export function smallestSingular(R: Triangle, tolerance: number = TOLERANCE): { value: number; vector: Float64Array } {
  const [first, second]: Operator[] = [(x) => forwardSubstitute(R, x), (x) => backSubstitute(R, x)];
  // One step of inverse iteration more makes the residual small even where the columns differ greatly in size.
  const half = first(mostStretched(R.length, first, second, tolerance));
  scaleInPlace(half, 1 / norm(half));
  const vector = second(half);
  const value = 1 / norm(vector);
  scaleInPlace(vector, value);
  return { value, vector };
}

export function conditionOf(R: Triangle): number {
  const transposed: Operator = (y) => vectorOf(R.length, (j) => dot(R[j], y.subarray(0, j + 1)));
  const x = mostStretched(R.length, (v) => times(R, v), transposed, TOLERANCE);
  return norm(times(R, x)) / smallestSingular(R).value;
}
