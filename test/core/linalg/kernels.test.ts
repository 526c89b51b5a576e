import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../src-core/base/random';
import * as complex from '../../../src-core/linalg/complex';
import * as complexMatrix from '../../../src-core/linalg/complex-matrix';
import { hessenbergSweep, modalSweep } from '../../../src-core/linalg/kernels/sweep';
import { solveComplex } from '../../../src-core/linalg/lu';
import { column, fromRows, matrixOf, scale, transpose, zeros } from '../../../src-core/linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../../src-core/linalg/product';
import { randomMatrix } from '../../../src-core/linalg/random-matrix';
import { dot } from '../../../src-core/linalg/vector';
import { expectClose, randomComplexMatrix, randoms, sizes } from '../../support/numeric';

function expectProducts(random, m, n, k) {
  const [A, B] = [randomMatrix(random, m, k), randomMatrix(random, k, n)];
  const rows = transpose(A);
  const want = matrixOf(m, n, (i, j) => dot(column(rows, i), column(B, j)));
  expectClose(multiply(A, B), want);
  expectClose(transposeTimes(rows, B), want);
  expectClose(timesTranspose(A, transpose(B)), want);
}

const atPoint = ({ shape: [, p, m], re, im }, k) =>
  complexMatrix.matrixOf(p, m, (i, j) => complex.of(re[(k * p + i) * m + j], im[(k * p + i) * m + j]));

describe('the matrix product', () => {
  test('agrees with its definition for any shape', () => {
    fc.assert(fc.property(randoms, sizes(0, 70), sizes(0, 70), sizes(0, 70), expectProducts));
  });

  test('is right across the edges of its blocks', () => {
    expectProducts(createRandom(), 131, 1027, 259);
  });
});

describe('sweeps', () => {
  const shapes = [randoms, sizes(0, 30), sizes(1, 4), sizes(1, 4)];

  test('the Hessenberg sweep agrees with a dense solve', () => {
    fc.assert(
      fc.property(...shapes, (random, n, m, p) => {
        const H = matrixOf(n, n, (i, j) => (i <= j || (i === j + 1 && random.uniform() < 0.9) ? random.normal() : 0));
        const [B, C, points] = [
          randomMatrix(random, n, m),
          randomMatrix(random, p, n),
          randomComplexMatrix(random, 3, 1),
        ];
        const response = hessenbergSweep(H, B, C)(points);
        complex.toList(points).forEach((s, k) => {
          const want = complexMatrix.multiply(C, solveComplex(complexMatrix.shift(scale(H, -1), s), B));
          expectClose(atPoint(response, k), want, 1e-9);
        });
      }),
    );
  });

  test('the modal sweep agrees with its definition', () => {
    fc.assert(
      fc.property(...shapes, (random, n, m, p) => {
        const [poles, left, right, points] = [
          [n, 1],
          [p, n],
          [n, m],
          [3, 1],
        ].map((size) => randomComplexMatrix(random, ...size));
        const response = modalSweep(poles, left, right, points);
        complex.toList(points).forEach((s, k) => {
          const factors = complex.toList(poles).map((pole) => complex.divide(complex.of(1), complex.subtract(s, pole)));
          expectClose(atPoint(response, k), complexMatrix.multiply(complexMatrix.scaleColumns(left, factors), right));
        });
      }),
    );
  });

  test('only a point on a pole gives entries that are not finite', () => {
    const points = complex.toVector([complex.of(0, 1), complex.of(0)]);
    const oscillator = hessenbergSweep(
      fromRows([
        [0, 1],
        [-1, 0],
      ]),
      fromRows([[0], [1]]),
      fromRows([[1, 0]]),
    )(points);
    expect(Array.from(oscillator.re, Number.isFinite)).toEqual([false, true]);
    expect(oscillator.re[1]).toBe(1);
    const one = complexMatrix.identity(1);
    expect(Array.from(modalSweep(complexMatrix.from(zeros(1)), one, one, points).re, Number.isFinite)).toEqual([
      true,
      false,
    ]);
  });
});
