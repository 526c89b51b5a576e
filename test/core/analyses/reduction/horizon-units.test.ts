/** Finite horizons, uncoupling and stability radii in awkward units, and for poles near z = 1. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromRows, row, scale, scaleSides } from '../../../../src-core/linalg/matrix';
import { polynomialFromRoots } from '../../../../src-core/numerics/polynomial';
import * as precise from '../../../../src-core/numerics/precise/double-double';
import { expectChecksPass, expectRelative, randoms, randomSystem, sizes, study } from '../../../support/numeric';

describe('six lags, quickly sampled', () => {
  const den = polynomialFromRoots([1, 2, 3, 4, 5, 6].map((k) => ({ re: 1 - 0.01 * k, im: 0 })));
  const model = { kind: 'transfer-function', num: [1e-9], den, dt: 1e-3 };

  /** The companion form's states at each step, by its difference equation in 32 digits. */
  function simulate(x0, input, steps) {
    const states = [x0.map(precise.of)];
    while (states.length <= steps) {
      const x = states.at(-1);
      const first = x.reduce(
        (total, value, k) => precise.subtract(total, precise.scale(value, den[k + 1])),
        precise.of(input),
      );
      states.push([first, ...x.slice(0, -1)]);
    }
    return states.map((x) => x.map(({ high }) => high));
  }

  test.each(['schur', 'sign'])('%s uncouples them, with the response of the companion form', async (method) => {
    const outcome = await study('uncouple', model, { method, cuts: [0.965], times: [300], u: [1] });
    expect(outcome.fields.blocks.map(({ A }) => A.rows)).toEqual([3, 3]);
    expectRelative(outcome.fields.x.data[5], simulate(Array(6).fill(0), 1, 300)[300][5], 1e-9);
    expect(outcome.warnings).toEqual([]);
    expectChecksPass(outcome);
  });

  test('an input too dear to use leaves the cost of the free motion', async () => {
    const x0 = Array(6).fill(1);
    const outcome = await study('finite-horizon-lqr', model, { Q: 1, R: 1e40, horizon: 300, times: [0, 300], x0 });
    const free = simulate(x0, 0, 300);
    const squares = free
      .slice(0, 300)
      .flat()
      .map((value) => value ** 2);
    expectRelative(outcome.fields.cost, squares.reduce((total, square) => total + square) / 2, 1e-6);
    expectRelative(row(outcome.fields.x, 1)[0], free[300][0], 1e-6);
    expectChecksPass(outcome);
  });

  test('a measurement too noisy to use leaves the variance of the impulse response', async () => {
    const outcome = await study('covariance-history', model, { Q: 1, R: 1e20, times: [300] });
    const squares = simulate([1, 0, 0, 0, 0, 0], 0, 299).map(([value]) => value ** 2);
    expectRelative(
      outcome.fields.P[0].data[0],
      squares.reduce((total, square) => total + square),
      1e-8,
    );
    expectChecksPass(outcome);
  });
});

test('the closed form takes a regulator in any unit of time', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(-9, 9), async (random, decades) => {
      const { A, B } = randomSystem(random, 3);
      const solve = (rate) =>
        study(
          'finite-horizon-lqr',
          { kind: 'state-space', A: scale(A, rate), B: scale(B, rate) },
          { method: 'sign', Q: rate, R: rate, horizon: 2 / rate, times: [0], x0: [1, 2, 3] },
        );
      const scaled = await solve(10 ** decades);
      expectRelative(scaled.fields.cost, (await solve(1)).fields.cost, 1e-8);
      expectChecksPass(scaled);
    }),
    { numRuns: 8 },
  ));

test('auto steps where a short horizon makes the closed form cancel', async () => {
  const outcome = await study(
    'finite-horizon-lqr',
    { kind: 'state-space', A: [[0]], B: [[1]] },
    { Q: 1, R: 1, horizon: 1e-11, x0: [1] },
  );
  expect(outcome.fields.method).toBe('stepping');
  expectRelative(outcome.fields.cost, Math.tanh(1e-11) / 2, 1e-12);
  expectChecksPass(outcome);
});

test('a chain of lags in unlike units is uncoupled without a warning', async () => {
  const chain = fromRows([
    [-1, 0, 0],
    [1, -2, 0],
    [0, 1, -3],
  ]);
  const A = scaleSides([1e-14, 1, 1e14], chain, [1e14, 1, 1e-14]);
  const outcome = await study('uncouple', { kind: 'state-space', A }, { cuts: [-1.5] });
  expectRelative(outcome.fields.blocks[1].A.data[0], -1, 1e-12);
  expect(outcome.warnings).toEqual([]);
  expectChecksPass(outcome);
});

test.each(['level-set', 'subspace', 'two-sided'])(
  '%s gives the same Hermitian radius in any unit of time',
  async (method) => {
    const radiusAt = async (rate) => {
      const model = {
        kind: 'second-order',
        M: scale(
          fromRows([
            [1, 0],
            [0, 2],
          ]),
          rate ** -2,
        ),
        C: scale(
          fromRows([
            [3e-4, 1e-4],
            [1e-4, 2e-4],
          ]),
          1 / rate,
        ),
        K: [
          [2, -1],
          [-1, 3],
        ],
        B: [1, 0.3],
      };
      const outcome = await study('stability-radius', model, { method, structure: 'hermitian' });
      expectChecksPass(outcome);
      return outcome.fields.radius * rate;
    };
    const plain = await radiusAt(1);
    for (const rate of [1e-9, 1e7]) expectRelative(await radiusAt(rate), plain, 1e-6);
  },
);
