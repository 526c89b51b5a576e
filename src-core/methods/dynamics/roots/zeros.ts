/**
 * Invariant zeros of a system. The system pencil is deflated by orthogonal transformations until D
 * is square and invertible, which removes the zeros at infinity, and the rest goes to QZ.
 * Emami-Naeini and Van Dooren, "Computation of zeros of linear multivariable systems", 1982. O(n³).
 * Balance the system first.
 */
import { powerOfTwo } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import { solve } from '../../../linalg/lu';
import {
  block,
  column,
  columnRange,
  copy,
  oneNorm,
  row,
  scaleSides,
  sideBySide,
  stack,
  subtract,
  transpose,
} from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import { qr } from '../../../linalg/qr';
import { reflectColumns, reflectorOf, reflectRows } from '../../../linalg/reflector';
import { rankAbove, singularValues, svd } from '../../../linalg/svd';
import type { Complex } from '../../../linalg/types';
import { norm, vectorOf } from '../../../linalg/vector';
import { dual, type System } from '../../../models/system';
import { regularEigenvalues } from '../../../numerics/pencil';

/** Relative to |A|. Each deflation step can magnify rounding, and too small a value would invent huge zeros. */
const DEFAULT_TOLERANCE = 1e-11;

/**
 * Scales each input and output so that its column of B or row of C has about this `size`. Zeros and
 * ranks stay.
 */
export function scaleSignals(system: System, size: number = oneNorm(system.A) || 1): System {
  const { B, C, D } = system;
  const inputs = vectorOf(B.cols, (j) => powerOfTwo(size / (norm(column(B, j)) || norm(column(D, j)))));
  const driven = scaleSides(null, D, inputs);
  const outputs = vectorOf(C.rows, (i) => powerOfTwo(size / Math.hypot(norm(row(C, i)), norm(row(driven, i)))));
  return {
    ...system,
    B: scaleSides(null, B, inputs),
    C: scaleSides(outputs, C, null),
    D: scaleSides(outputs, driven, null),
  };
}

/** A smaller system with the same zeros, whose D has full row rank. */
function deflate(system: System, threshold: number): System {
  let { A, B, C, D } = system;
  for (;;) {
    const { U, values } = svd(D, true);
    const n = A.rows;
    const p = D.rows;
    const sigma = rankAbove(values, threshold);
    if (sigma === p) return { A, B, C, D };
    const rotated = transposeTimes(U, C);
    C = block(rotated, 0, sigma);
    D = block(transposeTimes(U, D), 0, sigma);
    // The outputs without feedthrough pin `rho` states to zero. Turn those states to the front.
    const { V, values: seen } = svd(block(rotated, sigma, p));
    const rho = rankAbove(seen, threshold);
    if (rho === 0) return { A, B, C, D };
    A = copy(A);
    B = copy(B);
    for (let k = 0; k < rho; k++) {
      const P = reflectorOf(column(V, k).subarray(k), 0, k);
      for (const X of [V, A, B]) reflectRows(X, P);
      for (const X of [A, C]) reflectColumns(X, P);
    }
    // Their equations become outputs of the remaining states.
    C = stack(block(A, 0, rho, rho), columnRange(C, rho));
    D = stack(block(B, 0, rho), D);
    A = block(A, rho, n, rho);
    B = block(B, rho, n);
  }
}

/** Deflates the outputs, and then the inputs. What is left is the dual of a system with an invertible D. */
function regularPart(system: System, tolerance: number): System {
  const threshold = tolerance * (oneNorm(system.A) || 1);
  return deflate(dual(deflate(scaleSignals(system), threshold)), threshold);
}

/** For an invertible D: the system pencil, restricted to the null space of [C D], is regular. */
function zerosByQZ({ A, B, C, D }: System): Complex[] {
  const kernel = columnRange(qr(transpose(sideBySide(C, D)), true).Q, C.rows);
  return regularEigenvalues({ A: multiply(sideBySide(A, B), kernel), E: block(kernel, 0, A.rows) });
}

/** `normalRank` is the rank of the transfer matrix at almost every point. */
export function invariantZeros(
  system: System,
  tolerance: number = DEFAULT_TOLERANCE,
): { zeros: Complex[]; normalRank: number } {
  const part = regularPart(system, tolerance);
  return { zeros: zerosByQZ(part), normalRank: part.D.rows };
}

/**
 * The same zeros at a third of the cost, as the eigenvalues of A - BD⁻¹C, wherever that loses at
 * most three digits.
 */
export function quickZeros(system: System): Complex[] {
  const part = regularPart(system, DEFAULT_TOLERANCE);
  const { A, B, C, D } = part;
  if (D.rows === 0) return eigenvalues(A);
  const leastOfD = singularValues(D)[D.rows - 1];
  const wouldSwampA = oneNorm(B) * oneNorm(C) > 1e3 * oneNorm(A) * leastOfD;
  if (wouldSwampA) return zerosByQZ(part);
  return eigenvalues(subtract(A, multiply(B, solve(D, C))));
}

/** How far the system matrix at s is from having less than its usual rank, relative to its size. One SVD. */
export function distanceFromZero(system: System, s: Complex, normalRank: number): number {
  const { A, B, C, D } = scaleSignals(system);
  const matrix = complexMatrix.fromBlocks([
    [complexMatrix.shift(A, complex.scale(s, -1)), B],
    [C, D],
  ]);
  return singularValues(matrix)[A.rows + normalRank - 1] / ((oneNorm(A) || 1) + complex.abs(s));
}
