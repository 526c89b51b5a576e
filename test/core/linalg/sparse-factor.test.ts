import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../src-core/base/random';
import * as complex from '../../../src-core/linalg/complex';
import * as complexMatrix from '../../../src-core/linalg/complex-matrix';
import { symmetricEigenvalues } from '../../../src-core/linalg/eigen';
import { fromRows, scaleSides, zeros } from '../../../src-core/linalg/matrix';
import { apply, mapEntries, sparseCombination, transposed } from '../../../src-core/linalg/operations';
import { randomMatrix } from '../../../src-core/linalg/random-matrix';
import { MatrixFamily, sparseCholesky, sparseLU } from '../../../src-core/linalg/sparse/factor';
import { graphOf, naturalOrder } from '../../../src-core/linalg/sparse/graph';
import * as sparse from '../../../src-core/linalg/sparse/matrix';
import { nestedDissectionOrder } from '../../../src-core/linalg/sparse/nested-dissection';
import { vectorOf } from '../../../src-core/linalg/vector';
import { expectClose, randomComplexMatrix, randoms, sizes } from '../../support/numeric';
import { mesh, randomPermutation, randomSparse } from '../../support/sparse';

/** The solution's backward error is of the order of rounding. */
function expectSolves(A, factors, B, adjoint = false) {
  const dense = adjoint ? complexMatrix.adjoint(sparse.toAnyDense(A)) : complexMatrix.from(sparse.toAnyDense(A));
  const X = complexMatrix.from(factors.solve(B, adjoint));
  const residual = complexMatrix.frobeniusNorm(complexMatrix.subtract(complexMatrix.multiply(dense, X), B));
  expect(residual).toBeLessThanOrEqual(1e-14 * complexMatrix.frobeniusNorm(dense) * complexMatrix.frobeniusNorm(X));
}

/** Regular by its structure, with a diagonal that is mostly zero. */
function scrambled(random, n, perColumn) {
  const rows = randomPermutation(random, n);
  const backbone = sparse.assemble(n, n, (put) => rows.forEach((i, j) => put(i, j, 1 + random.uniform())));
  return sparseCombination([1, backbone], [1, randomSparse(random, n, perColumn)]);
}

const shapes = [randoms, sizes(0, 150), sizes(0, 5), sizes(1, 6)];

describe('sparse factorisations', () => {
  test('LU solves with the matrix and its transpose, even unrefined', () => {
    fc.assert(
      fc.property(...shapes, fc.boolean(), (random, n, perColumn, sides, refine) => {
        const A = scrambled(random, n, perColumn);
        const factors = new MatrixFamily([A], { refine }).lu([1]);
        for (const adjoint of [false, true]) expectSolves(A, factors, randomMatrix(random, n, sides), adjoint);
      }),
    );
  });

  test('complex LU solves with the matrix and its adjoint, at one shift after another', () => {
    fc.assert(
      fc.property(...shapes, fc.boolean(), (random, n, perColumn, sides, refine) => {
        const A = scrambled(random, n, perColumn);
        A.imaginary = A.values.map(() => random.normal());
        const family = new MatrixFamily([A, sparse.identity(n)], { refine });
        for (const s of [complex.of(0, 1e-6), complex.of(1, 2), complex.of(0, 1e6), complex.of(0)]) {
          const factors = family.complexLU([complex.of(1), s]);
          const shifted = complexMatrix.shift(sparse.toAnyDense(A), s);
          expectSolves(shifted, factors, randomComplexMatrix(random, n, sides), true);
          expectSolves(shifted, factors, randomMatrix(random, n, sides));
          factors.release();
        }
      }),
    );
  });

  test("LDL' solves and counts the negative eigenvalues, whatever the diagonal", () => {
    fc.assert(
      fc.property(...shapes, (random, n, perColumn, sides) => {
        const half = scrambled(random, n, perColumn);
        const A = sparseCombination([1, half], [1, transposed(half)]);
        const factors = new MatrixFamily([A], { refine: false }).ldl([1]);
        const negative = symmetricEigenvalues(sparse.toDense(A)).filter((value) => value < 0).length;
        expect(factors.inertia).toEqual({ negative, zero: 0, positive: n - negative });
        expectSolves(A, factors, randomMatrix(random, n, sides));
      }),
    );
  });

  test('Cholesky succeeds just when the matrix is positive definite', () => {
    fc.assert(
      fc.property(randoms, sizes(2, 7), sizes(1, 3), (random, side, dimensions) => {
        const { K, M, eigenvalues } = mesh(side, dimensions, { random });
        const family = new MatrixFamily([K, M]);
        expect(family.cholesky([1, -1.001 * eigenvalues[0]])).toBeNull();
        expectSolves(K, family.cholesky([1, 0]), randomMatrix(random, K.rows, 5));
      }),
    );
    expect(sparseCholesky(mesh(5, 2, { free: true }).K)).toBeNull();
  });

  test('the units of rows and columns do not matter', () => {
    fc.assert(
      fc.property(randoms, (random) => {
        const { K } = mesh(12, 2, { random });
        const [left, right] = [0, 1].map(() => vectorOf(K.rows, () => 10 ** (24 * random.uniform() - 12)));
        const X = randomMatrix(random, K.rows, 1);
        const scaled = sparseLU(mapEntries(K, (value, i, j) => left[i] * value * right[j]));
        expectClose(scaleSides(right, scaled.solve(scaleSides(left, apply(K, X), null)), null), X, 1e-11);
      }),
    );
  });

  test('a singular matrix is reported, and a solve with it refused', () => {
    for (const A of [
      zeros(3),
      fromRows([
        [1, 2],
        [2, 4],
      ]),
      fromRows([
        [1, 0],
        [0, 0],
      ]),
    ]) {
      for (const factors of [
        sparseLU(A),
        new MatrixFamily([A]).complexLU([{ re: 1, im: 0 }]),
        new MatrixFamily([A]).ldl([1]),
      ]) {
        expect(factors.singular).toBe(true);
        expect(() => factors.solve(A)).toThrow(/singular/);
      }
    }
  });

  test('fill stays small however a mesh is numbered', () => {
    const [natural, shuffled] = [undefined, createRandom()].map(
      (random) => sparseCholesky(mesh(100, 2, { random }).K).entries,
    );
    // A band solver would store 100 entries a column in the natural order, and thousands in the other.
    expect(natural).toBeLessThan(50 * 100 ** 2);
    expect(shuffled).toBeLessThan(1.15 * natural);
  });

  test('nested dissection orders any graph, and beats minimum degree on a solid', () => {
    fc.assert(
      fc.property(randoms, sizes(0, 900), sizes(0, 3), (random, n, perColumn) => {
        const graph = graphOf([randomSparse(random, n, perColumn)], naturalOrder(n));
        expect(nestedDissectionOrder(graph).sort()).toEqual(naturalOrder(n));
      }),
    );
    // A band solver would store 500 entries a column even in the natural order.
    expect(sparseCholesky(mesh(22, 3, { random: createRandom() }).K).entries).toBeLessThan(230 * 22 ** 3);
  });

  test('the first-order form of a mesh stays sparse at low and high frequencies', () => {
    const { K } = mesh(50, 2);
    const A = sparse.fromBlocks([
      [null, sparse.identity(K.rows)],
      [sparseCombination([-1e6, K]), null],
    ]);
    const family = new MatrixFamily([sparse.identity(A.rows), A]);
    for (const frequency of [1e-3, 1e2, 1e3, 1e6, 1]) {
      expect(family.complexLU([complex.of(0, frequency), complex.of(-1)]).entries).toBeLessThan(
        8 * sparseLU(K).entries,
      );
    }
  });
});
