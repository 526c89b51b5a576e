/**
 * The finite eigenvalues of a matrix polynomial, by a balanced companion or colleague pencil and
 * QZ. O(d³n³).
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { generalizedEigen } from '../../../linalg/eigen';
import { add, identity, scale, scaleSides, setBlock, zeros } from '../../../linalg/matrix';
import { multiplyVector, transposeTimes } from '../../../linalg/product';
import { EPSILON, type Complex, type ComplexMatrix, type Matrix } from '../../../linalg/types';
import type { Basis } from '../../../numerics/multivariate/polynomial';

/** The scales are rounded to powers of two, so the iteration need not converge closely. */
const BALANCING_SWEEPS = 20;

/**
 * One part, real or imaginary, of (2.11a) or (2.11b) in Sorber, Van Barel and De Lathauwer (2014).
 * I is that part of the identity.
 */
function pencilPart(S: Matrix[], basis: Basis, I: Matrix): { A: Matrix; B: Matrix } {
  const d = S.length - 1;
  const n = I.rows;
  const isChebyshev = basis === 'chebyshev';
  const A = zeros(d * n);
  const B = zeros(d * n);
  for (let k = 0; k < d; k++) {
    // 2x T_k = T_(k+1) + T_(k-1), but x T_0 = T_1.
    const hasTwoNeighbours = isChebyshev && k > 0;
    const isLast = k === d - 1;
    setBlock(B, k * n, k * n, scale(isLast ? S[d] : I, hasTwoNeighbours ? 2 : 1));
    if (!isLast) setBlock(A, (k + 1) * n, k * n, I);
    if (!isLast && hasTwoNeighbours) setBlock(A, (k - 1) * n, k * n, I);
    const negated = scale(S[k], -1);
    setBlock(A, k * n, (d - 1) * n, isChebyshev && k === d - 2 ? add(negated, S[d]) : negated);
  }
  return { A, B };
}

/** Powers of two that make |A|² + |B|² nearly doubly stochastic: (2.19). */
function balancingScales(parts: Matrix[]): { left: Float64Array; right: Float64Array } {
  const M = zeros(parts[0].rows);
  for (const { data } of parts) {
    for (let k = 0; k < data.length; k++) M.data[k] += data[k] ** 2;
  }
  const reciprocals = (sums: Float64Array): Float64Array => sums.map((total) => 1 / (total || 1));
  let right: Float64Array = new Float64Array(M.rows).fill(1);
  let left = right;
  for (let sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
    left = reciprocals(multiplyVector(M, right));
    right = reciprocals(transposeTimes(M, { rows: M.rows, cols: 1, data: left }).data);
  }
  const rounded = (squares: Float64Array): Float64Array =>
    squares.map((square) => 2 ** Math.round(Math.log2(square) / 2));
  return { left: rounded(left), right: rounded(right) };
}

/** `S` holds the coefficient of each basis function, from degree 0. */
export function polynomialEigenvalues(S: readonly ComplexMatrix[], basis: Basis): Complex[] {
  const n = S[0].rows;
  if (n === 0 || S.length < 2) return [];
  const re = pencilPart(S.map(complexMatrix.realPart), basis, identity(n));
  const im = pencilPart(S.map(complexMatrix.imaginaryPart), basis, zeros(n));
  const { left, right } = balancingScales([re.A, re.B, im.A, im.B]);
  function balanced(realPart: Matrix, imaginaryPart: Matrix): Dense {
    const joined = complexMatrix.fromParts(scaleSides(left, realPart, right), scaleSides(left, imaginaryPart, right));
    return complexMatrix.realIfPossible(joined);
  }
  const { alpha, beta } = generalizedEigen(balanced(re.A, im.A), balanced(re.B, im.B));
  return alpha.flatMap((value, k) => {
    const isFinite = beta[k] > EPSILON * complex.abs(value);
    return isFinite ? [complex.scale(value, 1 / beta[k])] : [];
  });
}
