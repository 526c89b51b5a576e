/**
 * Sun's Method II: over-relaxed sweeps make unit eigenvectors as orthogonal as they can be, by
 * minimising ν² = Σ γᵢⱼ² |xᵢᴴxⱼ|² over i < j.
 *
 * It inverts nothing, so the start may be singular. Returns a local minimum, with ν after each
 * sweep. It stops when a sweep moves the vectors by at most `tolerance`, or else after
 * `maxIterations` with `converged` false.
 *
 * Sun, "On numerical methods for robust pole assignment in control system design", 1987, (4.1.1) to
 * (4.1.8). A pair has one complex vector, and its conjugate counts among the others. O(n³) a sweep.
 */
import type { Context } from '../../../base/context';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { column, entry, matrixOf, scale } from '../../../linalg/matrix';
import { multiplyVector } from '../../../linalg/product';
import type { ComplexMatrix, Matrix } from '../../../linalg/types';
import { addScaledInPlace, dot, maximum, norm, scaleInPlace, sum, vectorOf } from '../../../linalg/vector';
import {
  coefficients,
  complexVectorsAt,
  withUnitVectors,
  type AllowedSubspace,
  type ChosenEigenvectors,
  type EigenvectorSpace,
} from './space';

interface PowerSorSettings {
  /** dᵢⱼ in the order of the poles. */
  pairWeights?: Matrix;
  /** The shift of the power step. */
  alphaSquared?: number;
  /** The over-relaxation. */
  omega?: number;
  tolerance?: number;
  maxIterations?: number;
}

/** The default α² is this multiple of the bound in the paper's Remark 4.1. */
const SHIFT_MARGIN = 1.05;
/** The largest ω for which every sweep is proved to descend. */
const SAFE_OMEGA = 2;

/**
 * γᵢⱼ², zero on the diagonal. Conjugating both vectors keeps their angle, so two such terms share a
 * weight.
 */
function squaredWeights({ order, subspaces }: EigenvectorSpace, d?: Matrix): Matrix {
  const conjugateOf = new Int32Array(order);
  for (const { members } of subspaces) {
    const first = members[0];
    const last = members[members.length - 1];
    conjugateOf[first] = last;
    conjugateOf[last] = first;
  }
  const square = (i: number, j: number): number => {
    if (i === j) return 0;
    return d ? entry(d, i, j) ** 2 : 1;
  };
  const shared = matrixOf(order, order, (i, j) => square(i, j) + square(conjugateOf[i], conjugateOf[j]));
  return scale(shared, 2 / (sum(shared.data) || 1));
}

/** Σ γᵢⱼ² xⱼ (xⱼᴴxᵢ) over j, its real part above its imaginary part. */
function weightedProjections({ rows: n, re, im }: ComplexMatrix, i: number, weights: Float64Array): Float64Array {
  const total = new Float64Array(2 * n);
  const own = i * n;
  for (let j = 0; j < n; j++) {
    const other = j * n;
    // a + ib = γᵢⱼ² xⱼᴴxᵢ.
    let a = 0;
    let b = 0;
    for (let k = 0; k < n; k++) {
      a += re[other + k] * re[own + k] + im[other + k] * im[own + k];
      b += re[other + k] * im[own + k] - im[other + k] * re[own + k];
    }
    a *= weights[j];
    b *= weights[j];
    for (let k = 0; k < n; k++) {
      total[k] += a * re[other + k] - b * im[other + k];
      total[n + k] += a * im[other + k] + b * re[other + k];
    }
  }
  return total;
}

/** Writes into X the eigenvector with the coefficients z, and for a pair its conjugate. */
function storeVector(X: ComplexMatrix, { members, measured }: AllowedSubspace, z: Float64Array): void {
  const n = X.rows;
  const x = multiplyVector(measured, z);
  const re = x.subarray(0, n);
  const im = x.subarray(n);
  members.forEach((j, k) => {
    X.re.set(re, j * n);
    X.im.set(k === 0 ? im : im.map((value) => -value), j * n);
  });
}

/** The paper's ν. */
function overlapOf(X: ComplexMatrix, weights: Matrix): number {
  const { re, im } = complexMatrix.multiply(complexMatrix.adjoint(X), X);
  const terms = weights.data.map((weight, k) => weight * (re[k] ** 2 + im[k] ** 2));
  return Math.sqrt(sum(terms) / 2);
}

export function sweepPowerSor(
  space: EigenvectorSpace,
  start: Float64Array,
  settings: PowerSorSettings,
  progress?: Context['progress'],
): ChosenEigenvectors {
  const { omega = SAFE_OMEGA, tolerance = 1e-3, maxIterations = 5000 } = settings;
  const weights = squaredWeights(space, settings.pairWeights);
  const alphaSquared = settings.alphaSquared ?? SHIFT_MARGIN * (space.order - 1) * maximum(weights.data);
  const w = withUnitVectors(space, start);
  const X = complexVectorsAt(space, w);

  /** One power step on a vector, over-relaxed, in w and in X. Returns the square of its move. */
  function relax(subspace: AllowedSubspace): number {
    const { members, measured } = subspace;
    const current = coefficients(w, subspace);
    const projections = weightedProjections(X, members[0], column(weights, members[0]));
    const z = vectorOf(current.length, (k) => alphaSquared * current[k] - dot(column(measured, k), projections));
    const tau = norm(z);
    if (tau === 0) return 0;
    scaleInPlace(z, omega / tau);
    addScaledInPlace(z, 1 - omega, current);
    scaleInPlace(z, 1 / norm(z));
    const squaredMove = sum(z.map((value, k) => (value - current[k]) ** 2));
    current.set(z);
    storeVector(X, subspace, z);
    return members.length * squaredMove;
  }

  const history = [overlapOf(X, weights)];
  let iterations = 0;
  let converged = false;
  while (!converged && iterations < maxIterations) {
    let squaredMove = 0;
    for (const subspace of space.subspaces) squaredMove += relax(subspace);
    iterations++;
    history.push(overlapOf(X, weights));
    converged = Math.sqrt(squaredMove) <= tolerance;
    progress?.(history.length / (maxIterations + 1), `Sweep ${iterations}`);
  }
  return { w, history, iterations, converged };
}
