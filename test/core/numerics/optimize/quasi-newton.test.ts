import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../../src-core/linalg/lu';
import { fromColumns, shift } from '../../../../src-core/linalg/matrix';
import { multiplyVector, transposeTimes } from '../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { dot } from '../../../../src-core/linalg/vector';
import { minimize } from '../../../../src-core/numerics/optimize/quasi-newton';
import { expectClose, randoms, sizes } from '../../../support/numeric';

const valley = ([x, y]) => ({
  value: 100 * (y - x * x) ** 2 + (1 - x) ** 2,
  gradient: Float64Array.of(-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)),
});
const rim = Float64Array.of(-1.2, 1);

describe.each(['dfp', 'limited-bfgs'] as const)('%s', (update) => {
  test("descends Rosenbrock's valley without ever rising", () => {
    const { x, history, iterations, converged } = minimize(valley, rim, { update, gradientTolerance: 1e-9 });
    expectClose(fromColumns([x]), fromColumns([[1, 1]]), 1e-8);
    expect(converged).toBe(true);
    expect(iterations).toBeLessThan(60);
    expect(history).toEqual([...history].sort((a, b) => b - a));
  });

  test('solves a positive definite system', () => {
    fc.assert(
      fc.property(randoms, sizes(1, 12), (random, n) => {
        const [M, b] = [randomMatrix(random, n), randomMatrix(random, n, 1)];
        const H = shift(transposeTimes(M, M), 0.5);
        const quadratic = (x) => {
          const Hx = multiplyVector(H, x);
          return { value: dot(x, Hx) / 2 - dot(b.data, x), gradient: Hx.map((entry, i) => entry - b.data[i]) };
        };
        expectClose(fromColumns([minimize(quadratic, new Float64Array(n), { update }).x]), solve(H, b), 1e-6);
      }),
    );
  });

  test('says when it ran out of iterations, or could not start', () => {
    expect(minimize(valley, rim, { update, maxIterations: 3 })).toMatchObject({ iterations: 3, converged: false });
    expect(minimize(() => ({ value: Infinity, gradient: rim }), rim, { update }).converged).toBe(false);
  });
});
