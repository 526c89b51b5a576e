import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as m from '../../../src-core/linalg/matrix';
import { multiply } from '../../../src-core/linalg/product';
import { randomMatrix } from '../../../src-core/linalg/random-matrix';
import { createFlow, exponential } from '../../../src-core/numerics/exponential';
import { matrixSign } from '../../../src-core/numerics/matrix-sign';
import { expectClose, randoms, sizes } from '../../support/numeric';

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
