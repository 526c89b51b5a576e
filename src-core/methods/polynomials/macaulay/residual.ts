/**
 * The residual ‖MQ‖ / ‖M‖, for an orthonormal basis Q of a computed null space: (4.1) in Govindarajan and others (2024).
 * Forming Q would cost more than the fast method itself, so both norms are estimated, from below, on a small subspace.
 */
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { complexSvd } from '../../../linalg/svd';
import type { ComplexMatrix, ComplexVector } from '../../../linalg/types';
import { randomComplex } from '../roots/equations';
import type { BivariateMacaulay } from './matrix';

const STEPS = { matrix: 4, nullSpace: 8 };

const asColumn = (x: ComplexVector): ComplexMatrix => ({ rows: x.re.length, cols: 1, ...x });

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
  let [Y, once, twice] = [M.cols, M.rows, M.cols].map((rows) => complexMatrix.zeros(rows, 0));
  let direction = complexMatrix.matrixOf(M.cols, 1, () => randomComplex(random));
  let gain = 0;
  for (let step = 0; step < steps; step++) {
    let y = normalizeColumns(restrict(direction));
    if (step > 0) y = subtract(y, multiply(Y, multiply(adjoint(Y), y)));
    // Dividing by less would magnify the rounding errors, which lie outside the range.
    if (frobeniusNorm(y) < 0.1) break;
    y = normalizeColumns(y);
    const [first, second] = M.applyTwice(y).map(asColumn);
    [Y, once, twice] = [fromBlocks([[Y, y]]), fromBlocks([[once, first]]), fromBlocks([[twice, second]])];
    const { values, V } = complexSvd(once);
    const best = complexMatrix.column(V, 0);
    gain = values[0];
    direction = complexMatrix.add(multiply(twice, best), multiply(Y, best), -(gain ** 2));
  }
  return gain;
}

export function residualOf(M: BivariateMacaulay, basis: complexMatrix.Dense, random: Random): number {
  const N = complexMatrix.from(basis);
  return (
    largestGain(M, (x) => intoSpan(N, x), Math.min(STEPS.nullSpace, N.cols), random) /
    largestGain(M, (x) => x, STEPS.matrix, random)
  );
}
