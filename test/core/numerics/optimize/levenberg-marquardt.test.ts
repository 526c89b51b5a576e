import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../../src-core/linalg/lu';
import { fromColumns, fromRows, identity, scale, shift, stack, transpose } from '../../../../src-core/linalg/matrix';
import { multiplyVector, transposeTimes } from '../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { dot, vectorOf } from '../../../../src-core/linalg/vector';
import { dampedStep } from '../../../../src-core/numerics/optimize/damped-step';
import { clipToBounds, levenbergMarquardt } from '../../../../src-core/numerics/optimize/levenberg-marquardt';
import { stepFrom } from '../../../../src-core/numerics/optimize/line-search';
import { monotoneSteps } from '../../../../src-core/numerics/optimize/step-rules';
import { expectClose, randoms, sizes } from '../../../support/numeric';

const rosenbrock = ([x, y]) => ({
  residual: Float64Array.of(10 * (y - x * x), 1 - x),
  jacobian: () =>
    fromRows([
      [-20 * x, 10],
      [-1, 0],
    ]),
});
const rim = Float64Array.of(-1.2, 1);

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
    const fit = levenbergMarquardt(rosenbrock, rim, { isSolved: ({ residual }) => dot(residual, residual) < 1e-26 });
    expect(fit.stop).toBe('solved');
    expectClose(fromColumns([fit.x]), fromColumns([[1, 1]]));
    expect(Math.max(...fit.history)).toBe(fit.history[0]);
    expect(levenbergMarquardt(rosenbrock, rim, { maxIterations: 2 }).stop).toBe('iterations');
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

describe('Levenberg-Marquardt with monotone steps', () => {
  const linear = (A, b) => (x) => ({ residual: multiplyVector(A, x).map((Ax, i) => Ax - b[i]), jacobian: () => A });
  const stepRule = () => monotoneSteps({ firstDamping: 1e-3, negligibleStep: 1e-13 });

  test("descends Rosenbrock's valley without ever rising", () => {
    const { x, history, stop } = levenbergMarquardt(rosenbrock, rim, { stepRule: stepRule() });
    expectClose(fromColumns([x]), fromColumns([[1, 1]]), 1e-10);
    expect(stop).toBe('stalled');
    expect(history).toEqual([...history].sort((a, b) => b - a));
  });

  test('never leaves its bounds, and ends where the optimality conditions hold', () => {
    fc.assert(
      fc.property(randoms, sizes(1, 6), (random, n) => {
        const A = stack(randomMatrix(random, n), identity(n));
        const b = vectorOf(2 * n, () => 3 * random.normal());
        const bounds = {
          lower: vectorOf(n, () => -random.uniform()),
          upper: vectorOf(n, (j) => (j % 2 ? Infinity : 0.5)),
        };
        const evaluate = (x) => {
          expect(clipToBounds(x, bounds)).toEqual(x);
          return linear(A, b)(x);
        };
        const { x, fit, stop } = levenbergMarquardt(evaluate, new Float64Array(n), { stepRule: stepRule(), bounds });
        const gradient = multiplyVector(transpose(A), fit.residual);
        expect(stop).toBe('stalled');
        expectClose(fromColumns([clipToBounds(stepFrom(x, -1, gradient), bounds)]), fromColumns([x]), 1e-5);
      }),
    );
  });

  test('with too few residuals it finds the solution that is shortest in the scaled unknowns', () => {
    const options = { stepRule: stepRule(), scales: Float64Array.of(1, 2) };
    const { x } = levenbergMarquardt(linear(fromRows([[1, 1]]), [5]), new Float64Array(2), options);
    expectClose(fromColumns([x]), fromColumns([[1, 4]]), 1e-10);
  });

  test('steps in other coordinates, from a start that it does not evaluate again', () => {
    const start = Float64Array.of(1);
    const inLogarithms = ([x]) => ({ residual: Float64Array.of(Math.log(x / 1e6)), jacobian: () => fromRows([[1]]) });
    const evaluate = (x) => {
      expect(x).not.toBe(start);
      return inLogarithms(x);
    };
    const move = ([x], [step]) => Float64Array.of(x * Math.exp(step));
    const { x } = levenbergMarquardt(evaluate, start, { stepRule: stepRule(), move, atStart: inLogarithms(start) });
    expect(x[0] / 1e6).toBeCloseTo(1, 10);
  });

  test('a final step is taken, but a negligible one is not', () => {
    const run = (settings) =>
      levenbergMarquardt(linear(identity(1), [1]), Float64Array.of(0), {
        stepRule: monotoneSteps({ firstDamping: 1, ...settings }),
        maxIterations: 1,
      });
    expect(run({ finalStep: 0.6 })).toMatchObject({ iterations: 1, stop: 'stalled' });
    expect(run({ finalStep: 0.4 })).toMatchObject({ iterations: 1, stop: 'iterations' });
    expect(run({ negligibleStep: 0.6 })).toMatchObject({ iterations: 0, stop: 'stalled' });
  });

  test('a start that has overflowed is refused', () => {
    expect(() => levenbergMarquardt(linear(identity(1), [Infinity]), Float64Array.of(0))).toThrow(/overflowed/);
  });
});
