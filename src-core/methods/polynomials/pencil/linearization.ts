/** The finite eigenvalues of a matrix polynomial, by a balanced companion or colleague pencil and QZ. O(d³n³). */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { generalizedEigen } from '../../../linalg/eigen';
import { add, identity, scale, scaleSides, setBlock, zeros } from '../../../linalg/matrix';
import { multiplyVector, transposeTimes } from '../../../linalg/product';
import { EPSILON, type Complex, type ComplexMatrix, type Matrix } from '../../../linalg/types';
import type { Basis } from '../../../numerics/multivariate/polynomial';

const BALANCING_SWEEPS = 20;

/** One part, real or imaginary, of (2.11a) or (2.11b) in Sorber, Van Barel and De Lathauwer (2014). */
function pencilPart(S: Matrix[], basis: Basis, I: Matrix): [A: Matrix, B: Matrix] {
  const d = S.length - 1;
  const n = I.rows;
  const A = zeros(d * n);
  const B = zeros(d * n);
  for (let k = 0; k < d; k++) {
    // x T_k = (T_(k+1) + T_(k-1)) / 2, but x T_0 = T_1.
    const weight = basis === 'chebyshev' && k > 0 ? 2 : 1;
    setBlock(B, k * n, k * n, scale(k === d - 1 ? S[d] : I, weight));
    if (k < d - 1) setBlock(A, (k + 1) * n, k * n, I);
    if (k < d - 1 && weight === 2) setBlock(A, (k - 1) * n, k * n, I);
    const last = scale(S[k], -1);
    setBlock(A, k * n, (d - 1) * n, basis === 'chebyshev' && k === d - 2 ? add(last, S[d]) : last);
  }
  return [A, B];
}

/** Powers of two that make |A|² + |B|² nearly doubly stochastic: (2.19). */
function balancingScales(parts: Matrix[]): [left: Float64Array, right: Float64Array] {
  const M = zeros(parts[0].rows);
  for (const { data } of parts) for (let k = 0; k < data.length; k++) M.data[k] += data[k] ** 2;
  const reciprocals = (sums: Float64Array): Float64Array => sums.map((total) => 1 / (total || 1));
  let right: Float64Array = new Float64Array(M.rows).fill(1);
  let left = right;
  for (let sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
    left = reciprocals(multiplyVector(M, right));
    right = reciprocals(transposeTimes(M, { rows: M.rows, cols: 1, data: left }).data);
  }
  const rounded = (squares: Float64Array): Float64Array =>
    squares.map((square) => 2 ** Math.round(Math.log2(square) / 2));
  return [rounded(left), rounded(right)];
}

/** `S` holds the coefficient of each basis function, from degree 0. */
export function polynomialEigenvalues(S: readonly ComplexMatrix[], basis: Basis): Complex[] {
  const n = S[0].rows;
  if (n === 0 || S.length < 2) return [];
  const re = pencilPart(S.map(complexMatrix.realPart), basis, identity(n));
  const im = pencilPart(S.map(complexMatrix.imaginaryPart), basis, zeros(n));
  const [left, right] = balancingScales([...re, ...im]);
  const [A, B] = [0, 1].map((k) =>
    complexMatrix.realIfPossible(
      complexMatrix.fromParts(scaleSides(left, re[k], right), scaleSides(left, im[k], right)),
    ),
  );
  const { alpha, beta } = generalizedEigen(A, B);
  return alpha.flatMap((value, k) =>
    beta[k] > EPSILON * complex.abs(value) ? [complex.scale(value, 1 / beta[k])] : [],
  );
}
