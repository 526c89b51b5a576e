import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom } from '../../../../src-core/base/random';
import * as m from '../../../../src-core/linalg/matrix';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { maxAbs } from '../../../../src-core/linalg/vector';
import * as precise from '../../../../src-core/numerics/precise/matrix';
import { randoms, sizes } from '../../../support/numeric';

test.each([
  [12, 0n],
  [60, 2n ** 32n],
])('a product of order %d agrees with whole numbers far beyond double precision', (n, allowed) => {
  const random = createRandom(n);
  const whole = () => m.matrixOf(n, n, () => Math.round(2 ** 50 * (random.uniform() - 0.5)));
  const [A, B] = [whole(), whole()];
  const { high, low } = precise.multiply(A, B);
  for (let i = 0; i < n; i++) {
    const exact = Array.from(m.row(A, i)).reduce((total, a, k) => total + BigInt(a) * BigInt(m.entry(B, k, i)), 0n);
    const error = exact - BigInt(m.entry(high, i, i)) - BigInt(Math.round(m.entry(low, i, i)));
    expect(error <= allowed && -error <= allowed).toBe(true);
  }
});

test('a solution leaves a residual of 32 digits', () =>
  fc.assert(
    fc.property(randoms, sizes(1, 10), (random, n) => {
      const [A, B] = [randomMatrix(random, n), randomMatrix(random, n, 2)];
      const X = precise.solve(A, B);
      expect(maxAbs(precise.subtract(precise.multiply(A, X), B).high.data)).toBeLessThan(1e-29 * maxAbs(X.high.data));
    }),
  ));
