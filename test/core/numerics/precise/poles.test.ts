import { expect, test } from 'vitest';
import { createRandom } from '../../../../src-core/base/random';
import * as complex from '../../../../src-core/linalg/complex';
import * as m from '../../../../src-core/linalg/matrix';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { characteristicMisfit } from '../../../../src-core/numerics/characteristic';
import * as precise from '../../../../src-core/numerics/precise/matrix';
import { precisePoles } from '../../../../src-core/numerics/precise/poles';
import { preciseSchur } from '../../../../src-core/numerics/precise/schur';

test('poles 14 decades apart, mixed by a similarity, each come out to their own size', () => {
  const wanted = [-1e-7, -3e-7, -1, -1e7];
  const S = randomMatrix(createRandom(1), 4);
  const A = precise.solve(S, precise.multiply(m.diagonalMatrix(wanted), S));
  const poles = precisePoles(A, false).sort((a, b) => b.re - a.re);
  poles.forEach((pole, k) => expect(complex.distance(pole, complex.of(wanted[k])) / -wanted[k]).toBeLessThan(1e-8));
  m.diagonal(preciseSchur(A).T).forEach((pole, k) => expect(Math.abs(pole / wanted[k] - 1)).toBeLessThan(1e-8));
  expect(characteristicMisfit(A, poles, false)).toBeLessThan(1e-8);
  expect(characteristicMisfit(A, poles.with(2, complex.of(-1.01)), false)).toBeGreaterThan(1e-3);
  expect(characteristicMisfit(A, poles.slice(1), false)).toBe(Infinity);
});
