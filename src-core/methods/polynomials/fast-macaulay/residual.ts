/**
 * The residual ‖MQ‖ / ‖M‖, for an orthonormal basis Q of a computed null space: (4.1) in
 * Govindarajan and others (2024). Forming Q would cost more than the fast method itself, so both
 * norms are estimated, from below, on a small subspace.
 */
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { asColumn } from '../../../linalg/dense';
import { complexSvd } from '../../../linalg/svd';
import type { ComplexMatrix, ComplexVector } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { coefficientNorm, scaled, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { randomComplex } from '../roots/point';
import { BivariateMacaulay } from './matrix';

/** Steps of Davidson's method for each norm: enough for its first digit. */
const STEPS = { matrix: 4, nullSpace: 8 };
/**
 * A new direction that is shorter is not used: dividing by its length would magnify rounding, which
 * lies outside the range.
 */
const MIN_NEW_LENGTH = 0.1;

/** N N^H x, which lies in the span of N. */
function intoSpan({ rows, cols, re, im }: ComplexMatrix, x: ComplexVector): ComplexMatrix {
  const y = complex.zeroVector(rows);
  const { re: p, im: q } = x;
  const { re: u, im: v } = y;
  for (let j = 0; j < cols; j++) {
    let a = 0;
    let b = 0;
    for (let i = 0, at = j * rows; i < rows; i++, at++) {
      a += re[at] * p[i] + im[at] * q[i];
      b += re[at] * q[i] - im[at] * p[i];
    }
    for (let i = 0, at = j * rows; i < rows; i++, at++) {
      u[i] += re[at] * a - im[at] * b;
      v[i] += re[at] * b + im[at] * a;
    }
  }
  return asColumn(y);
}

/** The largest |My| over unit vectors in the range of `restrict`, by Davidson's method. */
function largestGain(
  M: BivariateMacaulay,
  restrict: (x: ComplexMatrix) => ComplexMatrix,
  steps: number,
  random: Random,
): number {
  const { adjoint, multiply, subtract, frobeniusNorm, fromBlocks, normalizeColumns } = complexMatrix;
  // Y is an orthonormal basis of the subspace so far.
  let Y = complexMatrix.zeros(M.cols, 0);
  let MY = complexMatrix.zeros(M.rows, 0);
  let gramY = complexMatrix.zeros(M.cols, 0);
  let direction = complexMatrix.matrixOf(M.cols, 1, () => randomComplex(random));
  let gain = 0;
  for (let step = 0; step < steps; step++) {
    let y = normalizeColumns(restrict(direction));
    if (step > 0) y = subtract(y, multiply(Y, multiply(adjoint(Y), y)));
    if (frobeniusNorm(y) < MIN_NEW_LENGTH) break;
    y = normalizeColumns(y);
    const { product, gramProduct } = M.apply(y);
    Y = fromBlocks([[Y, y]]);
    MY = fromBlocks([[MY, asColumn(product)]]);
    gramY = fromBlocks([[gramY, asColumn(gramProduct)]]);
    const { values, V } = complexSvd(MY);
    const best = complexMatrix.column(V, 0);
    gain = values[0];
    direction = complexMatrix.add(multiply(gramY, best), multiply(Y, best), -(gain ** 2));
  }
  return gain;
}

export function nullSpaceResidual(
  polynomials: readonly Multivariate[],
  degree: number,
  basis: Dense,
  random: Random,
): number {
  // One factor for all equations leaves the residual as it is, and keeps its squares in range.
  const largest = maximum(polynomials.map(coefficientNorm));
  const rescaled = polynomials.map((p) => scaled(p, 1 / largest));
  const M = new BivariateMacaulay(rescaled, degree);
  const N = complexMatrix.from(basis);
  const onNullSpace = largestGain(M, (x) => intoSpan(N, x), Math.min(STEPS.nullSpace, N.cols), random);
  const overall = largestGain(M, (x) => x, STEPS.matrix, random);
  return onNullSpace / overall;
}
