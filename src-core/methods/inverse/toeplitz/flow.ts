/**
 * The isospectral flow of Chu, "On a Newton method for the inverse Toeplitz eigenvalue problem",
 * (37) and (38).
 */
import { add, diagonalMatrix, entry, frobeniusNorm, matrixOf, transpose } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { sum, vectorOf } from '../../../linalg/vector';

/** A matrix this near to Toeplitz form is near enough for Newton's method to take over. */
const MAX_DEFECT = 1e-4;
/** The error allowed in one step, which keeps well below that. */
const MAX_STEP_ERROR = 1e-7;
const FIRST_STEP = 0.1;
const MAX_STEPS = 200_000;
/**
 * The usual limits on the change of a step's length, and the usual margin below the longest that
 * would pass.
 */
const STEP_CONTROL = { minFactor: 0.2, maxFactor: 5, safety: 0.9 };

/** k(X), which is skew, and zero just when X is Toeplitz. */
function annihilator(X: Matrix): Matrix {
  return matrixOf(X.rows, X.rows, (i, j) => {
    if (i === j) return 0;
    return i < j ? entry(X, i + 1, j) - entry(X, i, j - 1) : entry(X, j, i - 1) - entry(X, j + 1, i);
  });
}

/** Xk(X) - k(X)X. */
function slopeAt(X: Matrix): Matrix {
  const product = multiply(X, annihilator(X));
  return add(product, transpose(product));
}

/** A + Σ factor × term. */
function addAll(A: Matrix, ...terms: [factor: number, term: Matrix][]): Matrix {
  return terms.reduce((total, [factor, term]) => add(total, term, factor), A);
}

/** One step of the 3(2) pair of Bogacki and Shampine, 1989, from X with the slope k1. */
function rungeKuttaStep(X: Matrix, k1: Matrix, h: number): { next: Matrix; nextSlope: Matrix; error: number } {
  const k2 = slopeAt(add(X, k1, h / 2));
  const k3 = slopeAt(add(X, k2, 0.75 * h));
  const next = addAll(X, [(2 * h) / 9, k1], [h / 3, k2], [(4 * h) / 9, k3]);
  const k4 = slopeAt(next);
  const error = ((5 * h) / 72) * frobeniusNorm(addAll(k1, [-1.2, k2], [-1.6, k3], [1.8, k4]));
  return { next, nextSlope: k4, error };
}

/**
 * Integrates X' = Xk(X) - k(X)X from the diagonal matrix of the normalised targets, until X is
 * nearly Toeplitz or the steps run out. Returns the means of its diagonals, as a start for Newton's
 * method. Three matrix products a step.
 */
export function isospectralFlow(targets: Float64Array, onProgress: (share: number) => void): Float64Array {
  const n = targets.length;
  let X = diagonalMatrix(targets);
  let slope = slopeAt(X);
  let h = FIRST_STEP;
  for (let step = 0; step < MAX_STEPS; step++) {
    const defect = frobeniusNorm(annihilator(X)) / Math.SQRT2;
    if (defect < MAX_DEFECT) break;
    onProgress(Math.max(0, Math.log(defect) / Math.log(MAX_DEFECT)));
    const { next, nextSlope, error } = rungeKuttaStep(X, slope, h);
    if (error <= MAX_STEP_ERROR) {
      X = next;
      slope = nextSlope;
    }
    const factor = STEP_CONTROL.safety * Math.cbrt(MAX_STEP_ERROR / error);
    h *= Math.min(STEP_CONTROL.maxFactor, Math.max(STEP_CONTROL.minFactor, factor));
  }
  return vectorOf(n, (lag) => {
    const diagonal = vectorOf(n - lag, (i) => entry(X, i, i + lag));
    return sum(diagonal) / diagonal.length;
  });
}
