import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom } from '../../../src-core/base/random';
import { balance } from '../../../src-core/linalg/balance';
import { cholesky } from '../../../src-core/linalg/cholesky';
import * as z from '../../../src-core/linalg/complex-matrix';
import {
  eigen,
  eigenvalues,
  generalizedEigen,
  symmetricDefiniteEigen,
  symmetricEigen,
} from '../../../src-core/linalg/eigen';
import { factorComplexLU, factorLU, solve } from '../../../src-core/linalg/lu';
import * as m from '../../../src-core/linalg/matrix';
import { multiply, transposeTimes } from '../../../src-core/linalg/product';
import { complexQR, pivotedQR, qr } from '../../../src-core/linalg/qr';
import { randomMatrix } from '../../../src-core/linalg/random-matrix';
import { complexSchur, deflatingSubspace, hessenberg, realSchur, reorderSchur } from '../../../src-core/linalg/schur';
import { complexSvd, leastSquares, nullSpace, singularValues, svd } from '../../../src-core/linalg/svd';
import { expectClose, expectSameSet, randomComplexMatrix, randoms, sizes } from '../../support/numeric';

const forShapes = (check) =>
  fc.assert(fc.property(randoms, sizes(0, 40), sizes(0, 40), check), {
    examples: [
      [createRandom(), 0, 0],
      [createRandom(), 3, 0],
      [createRandom(), 0, 3],
      [createRandom(), 150, 140],
    ],
  });
const expectUnitary = (Q) => expectClose(z.multiply(z.adjoint(Q), Q), m.identity(Q.cols));

test('LU solves with A and its adjoint', () =>
  forShapes((random, n, k) => {
    for (const [A, factor] of [
      [randomMatrix(random, n), factorLU],
      [randomComplexMatrix(random, n), factorComplexLU],
    ]) {
      const B = randomMatrix(random, n, k);
      expectClose(z.multiply(A, factor(A).solve(B)), B, 1e-9);
      expectClose(z.multiply(z.adjoint(A), factor(A).solve(B, true)), B, 1e-9);
      expect(factor(A).logDeterminant()).toBeCloseTo(
        singularValues(A).reduce((total, value) => total + Math.log(value), 0),
        8,
      );
      expect(factor(A).reciprocalCondition()).toBeGreaterThan(0);
    }
  }));

test('QR factors, with and without pivoting', () =>
  forShapes((random, rows, cols) => {
    const [A, C] = [randomMatrix(random, rows, cols), randomComplexMatrix(random, rows, cols)];
    for (const [X, factor] of [
      [A, qr],
      [A, pivotedQR],
      [C, complexQR],
    ]) {
      for (const full of [false, true]) {
        const { Q, R, order } = factor(X, full);
        expectUnitary(Q);
        expectClose(z.multiply(Q, R), z.select(X, null, order ?? null));
      }
    }
  }));

test('the SVD factors, and gives null spaces and least squares', () =>
  forShapes((random, rows, cols) => {
    const A = randomMatrix(random, rows, cols);
    for (const [X, factor] of [
      [A, svd],
      [randomComplexMatrix(random, rows, cols), complexSvd],
    ]) {
      const { U, values, V } = factor(X);
      expectClose(z.multiply(U, m.diagonalMatrix(values), z.adjoint(V)), X);
      expectUnitary(factor(X, true).U);
      expectUnitary(factor(X, true).V);
    }
    expectClose(multiply(A, nullSpace(A)), m.zeros(rows, Math.max(0, cols - rows)));
    const B = randomMatrix(random, rows, 2);
    expectClose(transposeTimes(A, multiply(A, leastSquares(A, B).X)), transposeTimes(A, B), 1e-9);
  }));

test('eigenvectors satisfy their equations', () =>
  forShapes((random, n) => {
    for (const make of [randomMatrix, randomComplexMatrix]) {
      const [A, B] = [make(random, n), make(random, n)];
      const { values, vectors } = eigen(A);
      expectClose(z.multiply(A, vectors), z.scaleColumns(vectors, values));
      const { alpha, beta, vectors: X } = generalizedEigen(A, B, true);
      expectClose(z.multiply(A, X, m.diagonalMatrix(beta)), z.scaleColumns(z.multiply(B, X), alpha));
    }
  }));

test('symmetric problems and Cholesky', () =>
  forShapes((random, n) => {
    const [A, F] = [m.symmetricPart(randomMatrix(random, n)), randomMatrix(random, n)];
    const B = m.shift(transposeTimes(F, F), 1);
    const plain = symmetricEigen(A);
    expectClose(multiply(A, plain.vectors), m.scaleSides(null, plain.vectors, plain.values));
    const { values, vectors } = symmetricDefiniteEigen(A, B);
    expectClose(multiply(A, vectors), multiply(B, m.scaleSides(null, vectors, values)), 1e-11);
    expectClose(transposeTimes(cholesky(B), cholesky(B)), B);
    if (n > 0) expect([cholesky(m.scale(B, -1)), symmetricDefiniteEigen(A, m.scale(B, -1))]).toEqual([null, null]);
  }));

test('Hessenberg, Schur and QZ forms are similarities, and reorder', () =>
  forShapes((random, n) => {
    const [A, B, C] = [randomMatrix(random, n), randomMatrix(random, n), randomComplexMatrix(random, n)];
    const { H, Q } = hessenberg(A);
    const ordered = reorderSchur(realSchur(A), ({ re }) => re < 0);
    for (const [X, { T, Z }] of [
      [A, { T: H, Z: Q }],
      [A, ordered],
      [A, complexSchur(A)],
      [C, complexSchur(C)],
    ]) {
      expectClose(z.multiply(Z, T, z.adjoint(Z)), X);
    }
    expect(ordered.values.every(({ re }, k) => re < 0 === k < ordered.count)).toBe(true);
    const { Z, count } = deflatingSubspace(A, B, (alpha, beta) => alpha.re * beta < 0);
    const V = m.columnRange(Z, 0, count);
    const inside = transposeTimes(V, solve(B, multiply(A, V)));
    expectSameSet(
      eigenvalues(inside),
      eigenvalues(solve(B, A)).filter(({ re }) => re < 0),
      1e-7,
    );
    const { balanced, scales } = balance(A);
    expectClose(m.scaleSides(scales, balanced, null), m.scaleSides(null, A, scales), 0);
  }));

test("memory grows past the 16 MB of the library's own loader", () => {
  const n = 1600;
  const A = m.diagonalMatrix(new Float64Array(n).fill(2));
  expect(
    solve(
      A,
      m.matrixOf(n, 1, (i) => i),
    ).data[n - 1],
  ).toBe((n - 1) / 2);
});

test('a NaN is refused before LAPACK sees it', () => {
  expect(() =>
    eigenvalues(
      m.fromRows([
        [1, NaN],
        [0, 1],
      ]),
    ),
  ).toThrow(expect.objectContaining({ code: 'overflow' }));
});
