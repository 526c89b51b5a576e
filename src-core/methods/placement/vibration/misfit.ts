/**
 * f(K) = ½ Σ |λᵢ - targetᵢ|² over all poles of A - BK, paired with the targets by least total squared distance, and its
 * derivatives. With X the eigenvectors and b = X⁻¹B, ∂λᵢ/∂Kₖₗ = -bᵢₖXₗᵢ; formulas (15), (17) and (20) of Anis, Abdelkader
 * and Mostafa (2025) hold for symmetric matrices only. The unknowns are K's entries by columns. O(n³) for each K.
 */
import { type Random } from '../../../base/random';
import { balance } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigen } from '../../../linalg/eigen';
import { factorComplexLU } from '../../../linalg/lu';
import { add, frobeniusNorm, scale, scaleSides, subtract, transpose, zeros } from '../../../linalg/matrix';
import { multiply, timesTranspose } from '../../../linalg/product';
import { randomMatrix } from '../../../linalg/random-matrix';
import type { Complex, ComplexMatrix, Matrix } from '../../../linalg/types';
import { dot, maximum } from '../../../linalg/vector';
import type { Residuals } from '../../../numerics/optimize/levenberg-marquardt';
import { closeLoop, poleConditionsOf } from '../closed-loop';
import { partnersOf, poleError } from '../poles';
import { inputScales } from '../problem';

export interface Misfit extends Residuals {
  /** f, which is half the squared length of the real `residual`. */
  value: number;
  poleError: number;
  /** What the Hessian holds beyond J'J; null where two poles meet. O(m²n³). */
  curvature(): Matrix | null;
}

export interface Fitting {
  at(gain: Float64Array): Misfit;
  /** Zero; or a small random gain if the open loop is defective, as with rigid-body modes, and f has no derivative there. */
  start(random: Random): Float64Array;
}

/** Poles this close, relative to their size, have no second derivative worth the name. */
const MET = 1e-7;
/** A pole this sensitive counts as defective; rounding gives a double pole about 1e8. */
const DEFECTIVE = 1e6;
/** The share of the targets' size by which the random start may move the poles. */
const NUDGE = 1e-2;

/** A pole and its conjugate give two real residuals between them. The last is what no gain nearby can change. */
function residualOf(values: Complex[], targets: Complex[]): Float64Array {
  const n = values.length;
  const residual = new Float64Array(n + 1);
  values.forEach(({ re, im }, i) => {
    if (im < 0) return;
    const own = targets[i];
    const mirrored = complex.conjugate(targets[im > 0 ? i + 1 : i]);
    const weight = im > 0 ? Math.SQRT2 : 1;
    residual[i] = weight * (re - (own.re + mirrored.re) / 2);
    if (im > 0) residual[i + 1] = weight * (im - (own.im + mirrored.im) / 2);
    residual[n] = Math.hypot(residual[n], (weight * complex.distance(own, mirrored)) / 2);
  });
  return residual;
}

function jacobianOf(values: Complex[], X: ComplexMatrix, b: ComplexMatrix): Matrix {
  const n = b.rows;
  const m = b.cols;
  const J = zeros(n + 1, m * n);
  values.forEach(({ im }, i) => {
    const weight = im === 0 ? -1 : -Math.SQRT2;
    for (let k = 0; k < m && im >= 0; k++) {
      const p = weight * b.re[i + k * n];
      const q = weight * b.im[i + k * n];
      for (let l = 0; l < n; l++) {
        const at = i + (k + l * m) * (n + 1);
        J.data[at] = p * X.re[l + i * n] - q * X.im[l + i * n];
        if (im > 0) J.data[at + 1] = p * X.im[l + i * n] + q * X.re[l + i * n];
      }
    }
  });
  return J;
}

/** Re Σᵢ r̄ᵢ ∂²λᵢ, where ∂²λᵢ/∂Kₖₗ∂Kᵤᵥ = Σⱼ (bᵢₖXₗⱼbⱼᵤXᵥᵢ + bᵢᵤXᵥⱼbⱼₖXₗᵢ)/(λᵢ - λⱼ) over j ≠ i. */
function curvatureOf(values: Complex[], targets: Complex[], X: ComplexMatrix, b: ComplexMatrix): Matrix | null {
  const n = b.rows;
  const m = b.cols;
  if (values.some((a, i) => values.some((c, j) => j < i && complex.distance(a, c) <= MET * complex.abs(a))))
    return null;
  const misses = values.map((value, i) => complex.conjugate(complex.subtract(value, targets[i])));
  const W = complexMatrix.matrixOf(n, n, (j, i) =>
    i === j ? complex.of(0) : complex.divide(misses[i], complex.subtract(values[i], values[j])),
  );
  const driven = Array.from({ length: m }, (_, k) =>
    complexMatrix.scaleColumns(X, complex.toList(complexMatrix.column(b, k))),
  );
  const half = zeros(m * n);
  for (let u = 0; u < m; u++) {
    const left = complexMatrix.multiply(driven[u], W);
    driven.forEach((right, k) => {
      const [re, im] = [complexMatrix.realPart, complexMatrix.imaginaryPart].map((part) =>
        timesTranspose(part(left), part(right)),
      );
      const { data } = subtract(re, im);
      for (let v = 0; v < n; v++)
        for (let l = 0; l < n; l++) half.data[k + l * m + (u + v * m) * m * n] = data[l + v * n];
    });
  }
  return add(half, transpose(half));
}

export function fittingOf(givenA: Matrix, givenB: Matrix, wanted: Complex[]): Fitting {
  const { balanced: A, scales } = balance(givenA);
  const inverses = scales.map((value) => 1 / value);
  const B = scaleSides(inverses, givenB, null);
  const n = B.rows;
  const m = B.cols;
  return {
    at(gain) {
      const { values, vectors } = eigen(closeLoop(A, B, scaleSides(null, { rows: m, cols: n, data: gain }, scales)));
      const targets = partnersOf(values, wanted);
      const residual = residualOf(values, targets);
      let modal: [X: ComplexMatrix, b: ComplexMatrix] | undefined;
      const modalForm = (): [ComplexMatrix, ComplexMatrix] => {
        if (modal) return modal;
        const factors = factorComplexLU(vectors);
        const X = complexMatrix.mapParts(vectors, (part) => scaleSides(scales, part, null));
        return (modal = [X, factors.singular ? complexMatrix.zeros(n, m) : factors.solve(B)]);
      };
      return {
        residual,
        value: dot(residual, residual) / 2,
        poleError: poleError(values, targets),
        jacobian: () => jacobianOf(values, ...modalForm()),
        curvature: () => curvatureOf(values, targets, ...modalForm()),
      };
    },
    start(random) {
      const conditions = poleConditionsOf(eigen(A).vectors);
      if (conditions && maximum(conditions) < DEFECTIVE) return new Float64Array(m * n);
      const K = scaleSides(inputScales(B, 1), randomMatrix(random, m, n), null);
      const size = (NUDGE * (maximum(wanted.map(complex.abs)) || 1)) / frobeniusNorm(multiply(B, K));
      return scaleSides(null, scale(K, size), inverses).data;
    },
  };
}
