import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as m from '../../../../src-core/linalg/matrix';
import { linspace, maximum, minimum } from '../../../../src-core/linalg/vector';
import { convertModel } from '../../../../src-core/models/convert';
import { parseModel } from '../../../../src-core/models/model';
import { links, sample, unit } from '../../../support/dynamics';
import { expectChecksPass, expectRelative, randoms, sizes, study } from '../../../support/numeric';
import { butterworth, exactSteps, lagChain } from '../../../support/sampling';
import { randomModel, tf } from '../../../support/systems';

const stepInfo = async (model, options = {}) => (await study('time-response', model, options)).fields.stepInfo[0][0];

function expectFiguresOf(y, info, dt, tolerance) {
  const r = y.map((value) => value / info.finalValue);
  expect(info.overshoot / 100).toBeCloseTo(Math.max(...r) - 1, -Math.log10(tolerance));
  expect(info.riseTime / dt).toBeCloseTo(r.findIndex((x) => x >= 0.9) - r.findIndex((x) => x >= 0.1), 6);
  expect(info.settlingTime / dt).toBeCloseTo(r.findLastIndex((x) => Math.abs(x - 1) > 0.02) + 1, 6);
}

test.each([0.002, 0.3, 0.95])('a second-order lag with damping %d has its closed-form overshoot', async (zeta) => {
  const { overshoot, peakTime } = await stepInfo(tf([4], [1, 4 * zeta, 4]), { times: [0, 1] });
  const root = Math.sqrt(1 - zeta ** 2);
  expectRelative(overshoot, 100 * Math.exp((-Math.PI * zeta) / root), 1e-8);
  expectRelative(peakTime, Math.PI / (2 * root), 1e-8);
});

test('a response that goes downwards, after an undershoot', async () => {
  const info = await stepInfo(tf([3.32, 0, -162.8], [1, 24.56, 186.5, 457.8, 116.2]));
  Object.entries({ finalValue: -1.401033, riseTime: 7.704223, settlingTime: 14.13142, undershoot: 0.69483 }).forEach(
    ([name, value]) => expectRelative(info[name], value, 2e-6),
  );
  expect(info).toMatchObject({ overshoot: 0, peakTime: null });
});

test('feedthrough starts the rise, and a constant has settled at once', async () => {
  expectRelative((await stepInfo(tf([0.5, 1], [1, 1]))).riseTime, Math.log(5), 1e-9);
  expect(await stepInfo(tf([3], [1]))).toMatchObject({ finalValue: 3, riseTime: 0, settlingTime: 0 });
  expect(await stepInfo(tf([1, 0], [1, 1]))).toBeNull();
  expect(await stepInfo(tf([1], [1, 0, 1]))).toBeNull();
});

test('the step figures agree with a very fine grid', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(1, 7), async (random, n) => {
      const model = randomModel(random, n);
      const automatic = await study('time-response', model);
      expectChecksPass(automatic);
      const info = automatic.fields.stepInfo[0][0];
      const end = Math.max(1.2 * info.settlingTime, 1.2 * (info.peakTime ?? 0), 1);
      const times = linspace(0, end, 6001);
      const r = (await study('time-response', model, { times })).fields.outputs.data.map((y) => y / info.finalValue);
      const spread = maximum(r) - minimum(r) + 1;
      expect(Math.abs(Math.max(0, maximum(r) - 1) - info.overshoot / 100)).toBeLessThan(2e-3 * spread);
      expect(Math.abs(Math.max(0, -minimum(r)) - info.undershoot / 100)).toBeLessThan(2e-3 * spread);
      expect(
        Math.abs(times[r.findLastIndex((value) => Math.abs(value - 1) > 0.02) + 1] - info.settlingTime),
      ).toBeLessThan(end / 2000);
    }),
    { numRuns: 12 },
  ));

test('a ramp through a lag, on uneven times', async () => {
  const times = [0, 0.3, 0.35, 2, 7];
  const outcome = await study('time-response', tf([1], [1, 1]), { signal: 'input', times, input: times });
  times.forEach((t, k) => expect(outcome.fields.outputs.data[k]).toBeCloseTo(t - 1 + Math.exp(-t), 13));
  expectChecksPass(outcome);
});

test('a sampled impulse is D, CB, CAB, ...', async () => {
  const outcome = await study('time-response', tf([2, 0], [1, -0.5], 0.1), { signal: 'impulse' });
  expect([...outcome.fields.outputs.data.slice(0, 4)]).toEqual([2, 1, 0.5, 0.25]);
  expectChecksPass(outcome);
});

test.each([
  [tf([1, 0, 0], [1, 1]), {}, /improper/],
  [tf([1], [1, 1]), { times: [1, 2] }, /start at 0/],
  [tf([1], [1, -1]), { times: [0, 1e4] }, /overflows/],
  [tf([1], [1, -0.5], 0.1), { times: [0, 0.15] }, /sample time/],
  [tf([1], [1, 1]), { signal: 'input', times: [0, 1], input: [1, 2, 3] }, /wrong size/],
])('%#: refuses', (model, options, message) => expect(study('time-response', model, options)).rejects.toThrow(message));

test('a slow, lightly damped mode among stiff ones is followed until it settles', () =>
  fc.assert(
    fc.asyncProperty(randoms, async (random) => {
      const K = links([1e7, 1e7], 1 + random.uniform());
      const M = m.identity(3);
      const model = {
        kind: 'second-order',
        M,
        K,
        C: m.add(m.scale(M, 0.002), links([300, 300])),
        B: unit(3, 2),
        Cp: M,
      };
      const outcome = await study('time-response', model, { times: [0, 1] });
      for (const [{ settlingTime }] of outcome.fields.stepInfo)
        expectRelative(settlingTime, Math.log(50) / 0.001, 3e-3);
    }),
    { numRuns: 10 },
  ));

describe('models whose poles crowd at z = 1', () => {
  test('a filter follows its difference equation, in the curve and in the figures', () =>
    fc.assert(
      fc.asyncProperty(randoms, sizes(2, 8), async (random, order) => {
        const model = butterworth(order, Math.max(0.01, 2 * 10 ** (-12 / order)) * (1 + random.uniform()));
        const outcome = await study('time-response', model);
        const { outputs, stepInfo } = outcome.fields;
        const y = exactSteps(model, outputs.data.length);
        expect(Math.max(...y.map((value, k) => Math.abs(value - outputs.data[k])))).toBeLessThan(1e-10);
        expectFiguresOf(y, stepInfo[0][0], model.dt, 1e-9);
        expectChecksPass(outcome);
      }),
      { numRuns: 10 },
    ));

  test('so does the same filter as a companion matrix, which is stepped and not squared', async () => {
    const filter = butterworth(4, 0.0157);
    const outcome = await study('time-response', convertModel(parseModel(filter), ['state-space']));
    expectFiguresOf(exactSteps(filter, 2000), outcome.fields.stepInfo[0][0], filter.dt, 1e-5);
  });

  test('an initial state of a transfer function is in its controller form', async () => {
    const model = tf([1, 0.5, 0.2], [2, -3.2, 1.9, -0.4], 1);
    const options = { signal: 'initial', initialState: [1, -2, 3], times: [0, 1, 2, 3, 4] };
    const wanted = await study('time-response', convertModel(parseModel(model), ['state-space']), options);
    const { data } = (await study('time-response', model, options)).fields.outputs;
    data.forEach((value, k) => expect(value).toBeCloseTo(wanted.fields.outputs.data[k], 13));
  });

  test('a lag that takes a billion samples has its figures', async () => {
    const { stepInfo } = (await study('time-response', await sample(lagChain([1e-6, 100]), 1e-3))).fields;
    expectRelative(stepInfo[0][0].riseTime, 1e6 * Math.log(9), 1e-5);
  });
});
