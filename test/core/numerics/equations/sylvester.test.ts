import fc from 'fast-check';
import { test } from 'vitest';
import * as m from '../../../../src-core/linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { solveLyapunov, solveSylvester } from '../../../../src-core/numerics/equations/sylvester';
import { expectClose, randoms, randomSystem, sizes } from '../../../support/numeric';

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
