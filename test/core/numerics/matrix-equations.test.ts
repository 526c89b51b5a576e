import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as m from '../../../src-core/linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../../src-core/linalg/product';
import { randomMatrix } from '../../../src-core/linalg/random-matrix';
import { gramianFactors } from '../../../src-core/methods/dynamics/norms/gramians';
import { dual } from '../../../src-core/models/system';
import { solveLyapunov, solveSylvester } from '../../../src-core/numerics/equations/sylvester';
import { createFlow, exponential } from '../../../src-core/numerics/exponential';
import { matrixSign } from '../../../src-core/numerics/matrix-sign';
import { expectClose, expectRelative, randoms, randomSystem, sizes } from '../../support/numeric';

const sampleTimes = fc.constantFrom(undefined, 0.1);

test('Sylvester and Lyapunov solutions satisfy their equations', () =>
  fc.assert(
    fc.property(randoms, sizes(1, 15), sizes(1, 15), sampleTimes, (random, n, k, dt) => {
      const [{ A }, B, C] = [randomSystem(random, n), randomSystem(random, k).A, randomMatrix(random, n, k)];
      const X = solveSylvester(A, B, C);
      expectClose(m.add(multiply(A, X), multiply(X, B)), C, 1e-10);
      const [F, Q] = [randomSystem(random, n, 1, 1, dt).A, timesTranspose(C, C)];
      const P = solveLyapunov(F, Q, Boolean(dt));
      const left = dt ? m.subtract(transposeTimes(F, multiply(P, F)), P) : m.add(transposeTimes(F, P), multiply(P, F));
      expectClose(left, m.scale(Q, -1), 1e-9);
    }),
  ));

test("Hammarling's factors give the Gramians of Bartels and Stewart", () =>
  fc.assert(
    fc.property(randoms, sizes(1, 15), sizes(1, 3), sampleTimes, (random, n, inputs, dt) => {
      const system = randomSystem(random, n, inputs, 2, dt);
      const { controllabilityFactor, observabilityFactor } = gramianFactors(system);
      for (const [L, { A, C }] of [
        [controllabilityFactor, dual(system)],
        [observabilityFactor, system],
      ]) {
        expectClose(timesTranspose(L, L), solveLyapunov(A, transposeTimes(C, C), Boolean(dt)), 1e-10);
      }
    }),
  ));

test('the exponential is a rotation, keeps a slow mode beside a fast one, and keeps tiny results', () => {
  expectClose(
    exponential(
      m.fromRows([
        [0, 100],
        [-100, 0],
      ]),
    ),
    m.fromRows([
      [Math.cos(100), Math.sin(100)],
      [-Math.sin(100), Math.cos(100)],
    ]),
  );
  expectRelative(exponential(m.diagonalMatrix([-1e12, -1])).data[3], Math.exp(-1), 1e-14);
  expectRelative(exponential(m.fromRows([[-200]])).data[0], Math.exp(-200), 1e-12);
});

test('a flow agrees with the exponential, and the sign is an involution that commutes', () =>
  fc.assert(
    fc.property(randoms, sizes(1, 10), (random, n) => {
      const [A, t] = [randomMatrix(random, n), 3 * random.uniform()];
      expectClose(createFlow(A).advance(m.identity(n), t), exponential(m.scale(A, t)), 1e-11);
      const { sign } = matrixSign(A);
      expectClose(multiply(sign, sign), m.identity(n), 1e-9);
      expectClose(multiply(sign, A), multiply(A, sign), 1e-9);
    }),
  ));

test('the sign refuses an eigenvalue on the axis', () => {
  expect(() => matrixSign(m.diagonalMatrix([0, 1]))).toThrow(/did not converge/);
});
