/**
 * Makes unit eigenvectors as orthogonal as they can be: over-relaxed sweeps minimise ν² = Σ γᵢⱼ² |xᵢᴴxⱼ|² over i < j. It
 * inverts nothing, so the start may be singular.
 *
 * Sun, "On numerical methods for robust pole assignment in control system design", 1987, Method II, (4.1.1) to (4.1.8).
 * A pair has one complex vector, and its conjugate counts among the others. O(n³) a sweep.
 */
import type { Context } from '../../../base/context';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { column, entry, matrixOf, scale } from '../../../linalg/matrix';
import { multiplyVector } from '../../../linalg/product';
import type { ComplexMatrix, Matrix } from '../../../linalg/types';
import { addScaledInPlace, dot, maximum, norm, scaleInPlace, sum, vectorOf } from '../../../linalg/vector';
import type { Iteration } from '../closed-loop';
import { coefficients, complexVectors, normalized, type EigenvectorSpace, type Subspace } from '../eigenvector-space';

export interface SweepOptions {
  /** dᵢⱼ in the order of the poles. */
  pairWeights?: Matrix;
  alphaSquared?: number;
  omega?: number;
  tolerance?: number;
  maxIterations?: number;
}

/** γᵢⱼ², zero on the diagonal. Conjugating both vectors keeps their angle, so two such terms share their weights. */
function squaredWeights({ order, subspaces }: EigenvectorSpace, d?: Matrix): Matrix {
  const mirror = new Int32Array(order);
  for (const { members } of subspaces) members.forEach((j, k) => (mirror[j] = members[members.length - 1 - k]));
  const square = (i: number, j: number): number => (i === j ? 0 : d ? entry(d, i, j) ** 2 : 1);
  const shared = matrixOf(order, order, (i, j) => square(i, j) + square(mirror[i], mirror[j]));
  return scale(shared, 2 / (sum(shared.data) || 1));
}

/** Σ γᵢⱼ² xⱼ (xⱼᴴxᵢ) over j, its real part above its imaginary part. */
function pullOfOthers({ rows: n, re, im }: ComplexMatrix, i: number, weights: Float64Array): Float64Array {
  const pull = new Float64Array(2 * n);
  for (let j = 0; j < n; j++) {
    let a = 0;
    let b = 0;
    for (let k = j * n, l = i * n, end = k + n; k < end; k++, l++) {
      a += re[k] * re[l] + im[k] * im[l];
      b += re[k] * im[l] - im[k] * re[l];
    }
    a *= weights[j];
    b *= weights[j];
    for (let k = 0; k < n; k++) {
      pull[k] += a * re[k + j * n] - b * im[k + j * n];
      pull[n + k] += a * im[k + j * n] + b * re[k + j * n];
    }
  }
  return pull;
}

function storeVector(X: ComplexMatrix, { members, measured }: Subspace, w: Float64Array): void {
  const x = multiplyVector(measured, w);
  const n = X.rows;
  members.forEach((j, k) => {
    X.re.set(x.subarray(0, n), j * n);
    X.im.set(
      x.subarray(n).map((value) => (k === 0 ? value : -value)),
      j * n,
    );
  });
}

function measureOf(X: ComplexMatrix, weights: Matrix): number {
  const { re, im } = complexMatrix.multiply(complexMatrix.adjoint(X), X);
  return Math.sqrt(sum(weights.data.map((weight, k) => weight * (re[k] ** 2 + im[k] ** 2))) / 2);
}

export function sweepPowerSor(
  space: EigenvectorSpace,
  start: Float64Array,
  options: SweepOptions,
  progress?: Context['progress'],
): Iteration & { w: Float64Array } {
  const weights = squaredWeights(space, options.pairWeights);
  // Just above the bound of the paper's Remark 4.1, and the largest ω for which every sweep is proved to descend.
  const { alphaSquared = 1.05 * (space.order - 1) * maximum(weights.data), omega = 2 } = options;
  const { tolerance = 1e-3, maxIterations = 5000 } = options;
  const w = normalized(space, start);
  const X = complexVectors(space, w);
  const history = [measureOf(X, weights)];
  let converged = false;
  while (!converged && history.length <= maxIterations) {
    let squaredStep = 0;
    for (const subspace of space.subspaces) {
      const { members, measured } = subspace;
      const old = coefficients(w, subspace);
      const pull = pullOfOthers(X, members[0], column(weights, members[0]));
      const z = vectorOf(old.length, (k) => alphaSquared * old[k] - dot(column(measured, k), pull));
      const tau = norm(z);
      if (tau === 0) continue;
      scaleInPlace(z, omega / tau);
      addScaledInPlace(z, 1 - omega, old);
      scaleInPlace(z, 1 / norm(z));
      squaredStep += members.length * sum(z.map((value, k) => (value - old[k]) ** 2));
      old.set(z);
      storeVector(X, subspace, z);
    }
    history.push(measureOf(X, weights));
    converged = Math.sqrt(squaredStep) <= tolerance;
    progress?.(history.length / (maxIterations + 1), `Sweep ${history.length - 1}`);
  }
  return { w, history, iterations: history.length - 1, converged };
}
