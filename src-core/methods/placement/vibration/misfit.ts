/**
 * What both fits minimise: f(K) = ½ Σ |λᵢ - targetᵢ|² over all poles of A - BK, paired with the
 * targets by least total squared distance. The unknowns are K's entries by columns.
 *
 * With X the eigenvectors and b = X⁻¹B, ∂λᵢ/∂Kₖₗ = -bᵢₖXₗᵢ. Formulas (15), (17) and (20) of Anis,
 * Abdelkader and Mostafa (2025) hold for symmetric matrices only. O(n³) for each K.
 */
import { lazy } from '../../../base/lazy';
import type { Random } from '../../../base/random';
import { balance } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigen } from '../../../linalg/eigen';
import { factorComplexLU } from '../../../linalg/lu';
import { add, frobeniusNorm, scale, scaleSides, subtract, transpose, zeros } from '../../../linalg/matrix';
import { multiply, timesTranspose } from '../../../linalg/product';
import { randomMatrix } from '../../../linalg/random-matrix';
import type { Complex, ComplexMatrix, Matrix } from '../../../linalg/types';
import { allFinite, dot, indices, maximum, reciprocals } from '../../../linalg/vector';
import type { Residuals } from '../../../numerics/optimize/levenberg-marquardt';
import { closeLoop } from '../closed-loop';
import { partnersOf, poleError } from '../poles';
import { inputScales } from '../problem';

export interface PoleMisfit extends Residuals {
  /** f, which is half the squared length of the real `residual`. */
  value: number;
  poleError: number;
  /** What the Hessian holds beyond J'J; null where two poles meet. O(m²n³). */
  curvature(): Matrix | null;
}

export interface PoleFitting {
  at(gain: Float64Array): PoleMisfit;
  /**
   * Zero; or a small random gain if the open loop is defective, as with rigid-body modes, so that f
   * has a kink.
   */
  start(random: Random): Float64Array;
}

/** Where a fit ended. */
export interface FittedGain {
  /** By columns. */
  gain: Float64Array;
  poleError: number;
  /** f at the start and after each iteration. */
  history: number[];
}

/** The closed loop's eigenvectors X, and b = X⁻¹B. */
interface ModalForm {
  X: ComplexMatrix;
  b: ComplexMatrix;
}

/** Poles this close, relative to their size, have no second derivative worth the name. */
const COINCIDENT = 1e-7;
/** A pole this sensitive counts as defective; rounding gives a double pole about 1e8. */
const DEFECTIVE_CONDITION = 1e6;
/** The share of the targets' size by which the random start may move the poles. */
const NUDGE = 1e-2;

/**
 * A pole and its conjugate give two real residuals between them. The last residual is the part that
 * no gain nearby can change: that of targets which are not each other's conjugates.
 */
function residualOf(values: Complex[], targets: Complex[]): Float64Array {
  const n = values.length;
  const residual = new Float64Array(n + 1);
  values.forEach(({ re, im }, i) => {
    if (im < 0) return;
    const isPair = im > 0;
    const own = targets[i];
    const mirrored = complex.conjugate(targets[isPair ? i + 1 : i]);
    const weight = isPair ? Math.SQRT2 : 1;
    residual[i] = weight * (re - (own.re + mirrored.re) / 2);
    if (isPair) residual[i + 1] = weight * (im - (own.im + mirrored.im) / 2);
    residual[n] = Math.hypot(residual[n], (weight * complex.distance(own, mirrored)) / 2);
  });
  return residual;
}

function jacobianOf(values: Complex[], { X, b }: ModalForm): Matrix {
  const n = b.rows;
  const m = b.cols;
  const J = zeros(n + 1, m * n);
  values.forEach(({ im }, i) => {
    if (im < 0) return;
    const isPair = im > 0;
    const weight = isPair ? -Math.SQRT2 : -1;
    for (let k = 0; k < m; k++) {
      const p = weight * b.re[i + k * n];
      const q = weight * b.im[i + k * n];
      for (let l = 0; l < n; l++) {
        const at = i + (k + l * m) * (n + 1);
        J.data[at] = p * X.re[l + i * n] - q * X.im[l + i * n];
        if (isPair) J.data[at + 1] = p * X.im[l + i * n] + q * X.re[l + i * n];
      }
    }
  });
  return J;
}

function hasCoincidentPoles(values: Complex[]): boolean {
  const areClose = (a: Complex, b: Complex): boolean => complex.distance(a, b) <= COINCIDENT * complex.abs(a);
  return values.some((a, i) => values.some((b, j) => j < i && areClose(a, b)));
}

/** Re(UVᵀ). */
function realPartOfProduct(U: ComplexMatrix, V: ComplexMatrix): Matrix {
  const { realPart, imaginaryPart } = complexMatrix;
  return subtract(timesTranspose(realPart(U), realPart(V)), timesTranspose(imaginaryPart(U), imaginaryPart(V)));
}

/** Re Σᵢ r̄ᵢ ∂²λᵢ, where ∂²λᵢ/∂Kₖₗ∂Kᵤᵥ = Σⱼ (bᵢₖXₗⱼbⱼᵤXᵥᵢ + bᵢᵤXᵥⱼbⱼₖXₗᵢ)/(λᵢ - λⱼ) over j ≠ i. */
function curvatureOf(values: Complex[], targets: Complex[], { X, b }: ModalForm): Matrix | null {
  if (hasCoincidentPoles(values)) return null;
  const n = b.rows;
  const m = b.cols;
  const misses = values.map((value, i) => complex.conjugate(complex.subtract(value, targets[i])));
  const W = complexMatrix.matrixOf(n, n, (j, i) =>
    i === j ? complex.of(0) : complex.divide(misses[i], complex.subtract(values[i], values[j])),
  );
  // For input k: each eigenvector times that input's hold on it.
  const driven = indices(m).map((k) => complexMatrix.scaleColumns(X, complex.toList(complexMatrix.column(b, k))));
  const half = zeros(m * n);
  for (let u = 0; u < m; u++) {
    const left = complexMatrix.multiply(driven[u], W);
    for (let k = 0; k < m; k++) {
      const { data } = realPartOfProduct(left, driven[k]);
      for (let v = 0; v < n; v++) {
        for (let l = 0; l < n; l++) half.data[k + l * m + (u + v * m) * m * n] = data[l + v * n];
      }
    }
  }
  return add(half, transpose(half));
}

function isDefective(A: Matrix): boolean {
  const factors = factorComplexLU(eigen(A).vectors);
  if (factors.singular) return true;
  const conditions = complexMatrix.columnNorms(factors.solve(complexMatrix.identity(A.rows), true));
  return !allFinite(conditions) || maximum(conditions) >= DEFECTIVE_CONDITION;
}

/**
 * `wanted` lists all poles. The work is done in balanced states, but the gain is that of the given
 * ones.
 */
export function poleFitting(givenA: Matrix, givenB: Matrix, wanted: Complex[]): PoleFitting {
  const { balanced: A, scales } = balance(givenA);
  const inverses = reciprocals(scales);
  const B = scaleSides(inverses, givenB, null);
  const n = B.rows;
  const m = B.cols;

  function modalFormOf(vectors: ComplexMatrix): ModalForm {
    const factors = factorComplexLU(vectors);
    return {
      X: complexMatrix.mapParts(vectors, (part) => scaleSides(scales, part, null)),
      b: factors.singular ? complexMatrix.zeros(n, m) : factors.solve(B),
    };
  }

  return {
    at(gain) {
      const K = scaleSides(null, { rows: m, cols: n, data: gain }, scales);
      const { values, vectors } = eigen(closeLoop(A, B, K));
      const targets = partnersOf(values, wanted);
      const residual = residualOf(values, targets);
      const modalForm = lazy(() => modalFormOf(vectors));
      return {
        residual,
        value: dot(residual, residual) / 2,
        poleError: poleError(values, targets),
        jacobian: () => jacobianOf(values, modalForm()),
        curvature: () => curvatureOf(values, targets, modalForm()),
      };
    },
    start(random) {
      if (!isDefective(A)) return new Float64Array(m * n);
      const K = scaleSides(inputScales(B, 1), randomMatrix(random, m, n), null);
      const speed = maximum(wanted.map(complex.abs)) || 1;
      const size = (NUDGE * speed) / frobeniusNorm(multiply(B, K));
      return scaleSides(null, scale(K, size), inverses).data;
    },
  };
}
