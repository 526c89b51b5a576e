/**
 * Chu's isospectral flow X' = Xk(X) - k(X)X, equations (37) and (38), from the diagonal matrix of the targets until X is
 * nearly Toeplitz. Integrated by the 3(2) pair of Bogacki and Shampine, 1989; three matrix products a step.
 */
import { add, diagonalMatrix, entry, frobeniusNorm, matrixOf, transpose } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { sum, vectorOf } from '../../../linalg/vector';

/** Near enough for Newton's method to take over, and the error of a step that keeps well below it. */
const NEARLY_TOEPLITZ = 1e-4;
const STEP_ERROR = 1e-7;
const MAX_ITERATIONS = 200_000;

const annihilator = (X: Matrix): Matrix =>
  matrixOf(X.rows, X.rows, (i, j) => {
    if (i === j) return 0;
    return i < j ? entry(X, i + 1, j) - entry(X, i, j - 1) : entry(X, j, i - 1) - entry(X, j + 1, i);
  });

function slope(X: Matrix): Matrix {
  const product = multiply(X, annihilator(X));
  return add(product, transpose(product));
}

/** The means of the diagonals where the flow ends. */
export function isospectralFlow(ascending: Float64Array, onStep: (share: number) => void): Float64Array {
  const n = ascending.length;
  let X = diagonalMatrix(ascending);
  let first = slope(X);
  let h = 0.1;
  for (let step = 0; step < MAX_ITERATIONS; step++) {
    const defect = frobeniusNorm(annihilator(X)) / Math.SQRT2;
    if (defect < NEARLY_TOEPLITZ) break;
    onStep(Math.max(0, Math.log(defect) / Math.log(NEARLY_TOEPLITZ)));
    const second = slope(add(X, first, h / 2));
    const third = slope(add(X, second, 0.75 * h));
    const next = add(add(add(X, first, (2 * h) / 9), second, h / 3), third, (4 * h) / 9);
    const last = slope(next);
    const error = ((5 * h) / 72) * frobeniusNorm(add(add(add(first, second, -1.2), third, -1.6), last, 1.8));
    if (error <= STEP_ERROR) [X, first] = [next, last];
    h *= Math.min(5, Math.max(0.2, 0.9 * Math.cbrt(STEP_ERROR / error)));
  }
  return vectorOf(n, (lag) => sum(vectorOf(n - lag, (i) => entry(X, i, i + lag))) / (n - lag));
}
