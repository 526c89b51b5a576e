import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linspace, maximum, minimum } from '../../../../src-core/linalg/vector';
import { expectChecksPass, expectRelative, randoms, sizes, study } from '../../../support/numeric';
import { randomModel, tf } from '../../../support/systems';

const stepInfo = async (model, options = {}) => (await study('time-response', model, options)).fields.stepInfo[0][0];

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
