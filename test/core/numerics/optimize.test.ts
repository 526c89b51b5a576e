import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../src-core/linalg/lu';
import { fromColumns, fromRows, scale, shift } from '../../../src-core/linalg/matrix';
import { multiplyVector, transposeTimes } from '../../../src-core/linalg/product';
import { randomMatrix } from '../../../src-core/linalg/random-matrix';
import { dot, vectorOf } from '../../../src-core/linalg/vector';
import { dampedStep } from '../../../src-core/numerics/optimize/damped-step';
import { levenbergMarquardt } from '../../../src-core/numerics/optimize/levenberg-marquardt';
import { wolfeSearch } from '../../../src-core/numerics/optimize/line-search';
import { minimize } from '../../../src-core/numerics/optimize/quasi-newton';
import { expectClose, randoms, sizes } from '../../support/numeric';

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

test.each([1e-9, 1, 1e9])('a line search from the step %s stays in the domain and flattens the slope', (step) => {
  const objective = ([x]) => ({
    value: x < 1 ? -3 * x - Math.log(1 - x) : Infinity,
    gradient: Float64Array.of(1 / (1 - x) - 3),
  });
  const x = Float64Array.of(0);
  const { point } = wolfeSearch(objective, { x, ...objective(x) }, Float64Array.of(1), step, 0.01);
  expect(Math.abs(point.gradient[0])).toBeLessThanOrEqual(0.02);
});

describe('Levenberg-Marquardt', () => {
  test('the step solves the damped normal equations, for wide and tall Jacobians', () => {
    fc.assert(
      fc.property(randoms, sizes(1, 8), sizes(1, 8), (random, rows, cols) => {
        const [J, r] = [randomMatrix(random, rows, cols), randomMatrix(random, rows, 1)];
        const want = solve(shift(transposeTimes(J, J), 0.3), scale(transposeTimes(J, r), -1));
        expectClose(fromColumns([dampedStep(J, r.data, 0.3)]), want);
      }),
    );
  });

  test("finds the zero of Rosenbrock's residuals", () => {
    const residuals = ([x, y]) => ({
      residual: Float64Array.of(10 * (y - x * x), 1 - x),
      jacobian: () =>
        fromRows([
          [-20 * x, 10],
          [-1, 0],
        ]),
    });
    const fit = levenbergMarquardt(residuals, rim, { isSolved: ({ residual }) => dot(residual, residual) < 1e-26 });
    expect(fit.stop).toBe('solved');
    expectClose(fromColumns([fit.x]), fromColumns([[1, 1]]));
    expect(Math.max(...fit.history)).toBe(fit.history[0]);
    expect(levenbergMarquardt(residuals, rim, { maxIterations: 2 }).stop).toBe('iterations');
  });

  test('stops at a minimum that leaves a residual, and keeps to the domain', () => {
    const data = [1, 2, 4];
    const logarithms = ([x]) =>
      x > 0
        ? { residual: vectorOf(3, (k) => Math.log(x / data[k])), jacobian: () => fromColumns([data.map(() => 1 / x)]) }
        : null;
    const fit = levenbergMarquardt(logarithms, Float64Array.of(30));
    expect(fit.stop).toBe('stalled');
    expect(fit.x[0]).toBeCloseTo(2, 6);
  });
});
