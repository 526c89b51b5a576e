/** Finite horizons in awkward units, and for poles near z = 1. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { row, scale } from '../../../../../src-core/linalg/matrix';
import { expectChecksPass, expectRelative, randoms, randomSystem, sizes, study } from '../../../../support/numeric';
import { model, simulate } from '../../../../support/six-lags';

describe('six lags, quickly sampled', () => {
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
