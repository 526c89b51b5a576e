import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runStudy } from '../../../../../src-core/analyses/study';
import { createRandom } from '../../../../../src-core/base/random';
import * as complex from '../../../../../src-core/linalg/complex';
import * as m from '../../../../../src-core/linalg/matrix';
import { multiply } from '../../../../../src-core/linalg/product';
import { qr } from '../../../../../src-core/linalg/qr';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { indices } from '../../../../../src-core/linalg/vector';
import { decades, withRoots } from '../../../../support/dynamics';
import {
  butterworthPoles,
  fastLoop,
  fractionWithPoles,
  reals,
  sampledButterworth,
} from '../../../../support/fractions';
import { expectChecksPass, expectRelative, randoms, study } from '../../../../support/numeric';
import { pair } from '../../../../support/placement';
import { tf } from '../../../../support/systems';

const reduce = (model, options) => runStudy({ analysis: 'reduce', model, options });

const lags = (poles, dt = undefined) => ({
  kind: 'state-space',
  A: m.diagonalMatrix(poles),
  B: poles.map(() => [1]),
  C: [poles.map(() => 1)],
  dt,
});

test('a peak barely above the feedthrough is found', () =>
  fc.assert(
    fc.asyncProperty(randoms, async (random) => {
      const rate = decades(random, -1, 1);
      const model = tf([rate ** 4], withRoots(-rate, -rate, -rate, -rate));
      const outcome = await study('reduce', model, { order: 2, method: 'balanced-dc' });
      expectRelative(outcome.fields.hinfError / Math.abs(outcome.fields.model.D.data[0]), 0.4212153 / 0.414821, 1e-5);
    }),
    { numRuns: 10 },
  ));

test.each([
  [lags([-1e-4, -1e4]), 5000],
  [lags([1 - 2 ** -26.8, 0.5], 1), 2 ** 25.8],
])('a slow stable pole is reduced like any other (%#)', async (model, hankel) => {
  const outcome = await reduce(model, { order: 1 });
  expect(outcome.fields.unstableOrder).toBe(0);
  expectRelative(outcome.fields.hankelSingularValues[0], hankel, 1e-6);
  expect(outcome.warnings).toEqual([]);
  expectChecksPass(outcome);
});

test('a sampled pole with few digits of its distance from 1 draws a warning', async () => {
  const { warnings } = await reduce(lags([1 - 1e-11, 0.5], 1), { order: 1 });
  expect(warnings.join()).toMatch(/inside the unit circle/);
});

test('a slow stable pole beside integrators is not kept with them', async () => {
  const outcome = await reduce(fractionWithPoles(reals([0, 0, -1e-4, -1, -1e4]), 1), { order: 3 });
  expect(outcome.fields.unstableOrder).toBe(2);
  expectChecksPass(outcome);
});

test.each([4, 44])('a rigid-body pair that rounding splits is kept whole, among %d states', async (n) => {
  for (const seed of indices(3)) {
    const random = createRandom(seed);
    const { Q } = qr(randomMatrix(random, n));
    const T = m.matrixOf(n, n, (i, j) => (i === j && i > 1 ? -i : Number(i === 0 && j === 1)));
    const A = multiply(Q, T, m.transpose(Q));
    const outcome = await reduce(
      { kind: 'state-space', A, B: randomMatrix(random, n, 1), C: randomMatrix(random, 1, n) },
      { order: 3 },
    );
    expect(outcome.fields.unstableOrder).toBe(2);
    expectChecksPass(outcome);
  }
});

test('the errors follow the unit of time, even where it makes B tiny beside C', async () => {
  const poles = [...reals([-1, -3]), ...pair(-0.1, 1), ...pair(-0.2, 2), ...pair(-0.3, 4), ...pair(-1, 5)];
  const at = (w) =>
    fractionWithPoles(
      poles.map((pole) => complex.scale(pole, w)),
      w ** 10,
    );
  const [slow, fast] = [await reduce(at(1), { order: 4 }), await reduce(at(1e6), { order: 4 })];
  expectRelative(fast.fields.hinfError, slow.fields.hinfError, 1e-4);
  expectRelative(fast.fields.h2Error, 1e3 * slow.fields.h2Error, 1e-6);
  expectChecksPass(fast);
});

test.each([3, 6])('%d equal lags behind an integrator stay a well-conditioned model', async (count) => {
  for (const method of ['balanced', 'balanced-dc', 'irka'])
    expectChecksPass(await reduce(fastLoop(0.37, count), { order: 3, method }));
});

test('a quickly sampled filter has the Hankel values of the continuous one', async () => {
  const continuous = fractionWithPoles(butterworthPoles(5, 1).map(complex.log), 1);
  const wanted = (await reduce(continuous, { order: 3 })).fields.hankelSingularValues;
  const outcome = await reduce(sampledButterworth(5, 0.02), { order: 3 });
  wanted.forEach((value, k) => expectRelative(outcome.fields.hankelSingularValues[k], value, 0.1));
  expectChecksPass(outcome);
});

test('an initial state of a sampled transfer function is one of its companion form', async () => {
  const outcome = await reduce(fractionWithPoles(reals([0.9, 0.5]), 1, 1), { order: 1, method: 'modal', x0: [0.9, 1] });
  // That state is the slow mode alone, whose output starts at 1.
  expectRelative(outcome.fields.model.C.data[0] * outcome.fields.x0[0], 1, 1e-12);
  expectChecksPass(outcome);
});
