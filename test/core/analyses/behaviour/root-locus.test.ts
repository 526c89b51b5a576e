import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as complex from '../../../../src-core/linalg/complex';
import * as m from '../../../../src-core/linalg/matrix';
import { parallel } from '../../../../src-core/methods/dynamics/interconnection/interconnect';
import { closedLoopPoles } from '../../../../src-core/methods/dynamics/loop/closed-loop';
import { instability } from '../../../../src-core/methods/dynamics/roots/poles';
import { expectChecksPass, expectRelative, expectSameSet, randoms, sizes, study } from '../../../support/numeric';
import { lagChain } from '../../../support/sampling';
import { randomModel, ss, tf } from '../../../support/systems';

const sampleTimes = fc.constantFrom(undefined, 0.5);

test('1/(s (s + 1)(s + 2)) is stable below 6, where it crosses at √2', async () => {
  const { fields } = await study('root-locus', tf([1], [1, 3, 2, 0]));
  expect(fields.stableGains).toEqual([[0, expect.closeTo(6, 9)]]);
  expect(fields.crossings).toEqual([{ gain: expect.closeTo(6, 9), frequency: expect.closeTo(Math.SQRT2, 9) }]);
});

test('a pole passes through infinity where 1 + kD = 0', async () => {
  const model = tf([-1, 2], [1, 3]);
  expect((await study('root-locus', model)).fields.stableGains).toEqual([[0, 1]]);
  await expect(study('root-locus', model, { gains: [0, 1] })).rejects.toThrow(/algebraic loop/);
});

test('the branches are the closed-loop poles, and stable exactly on the stable gains', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(1, 6), sampleTimes, async (random, n, dt) => {
      const model = randomModel(random, n, 1, 1, dt);
      const outcome = await study('root-locus', model);
      const { gains, branches, stableGains } = outcome.fields;
      for (let k = 1; k < gains.length; k += 9) {
        expectSameSet(branches[k], closedLoopPoles(model, gains[k]), 1e-6);
        expect(branches[k].every((pole) => instability(pole, dt) < 0)).toBe(
          stableGains.some(([from, to]) => from < gains[k] && gains[k] < to),
        );
      }
      expect(outcome.warnings).toEqual([]);
      expectChecksPass(outcome);
    }),
    { numRuns: 15 },
  ));

describe('awkward loops', () => {
  test.each([40, 60])('a lag behind %i steps of delay meets the phase condition', async (delay) => {
    const outcome = await study('root-locus', tf([0.05], [1, -0.95, ...new Array(delay).fill(0)], 1));
    const [{ gain, frequency }] = outcome.fields.crossings;
    const lag = complex.subtract(complex.polar(1, frequency), complex.of(0.95));
    expectRelative(complex.angle(lag) + delay * frequency, Math.PI, 1e-9);
    expect(outcome.fields.stableGains).toEqual([[0, gain]]);
    expect(outcome.warnings).toEqual([]);
    expectChecksPass(outcome);
  });

  test('the poles that twins hide stay where they are, at any gain', async () => {
    const single = { ...lagChain([0, 3, 500, 2e4]), D: m.zeros(1) };
    const outcome = await study('root-locus', ss(parallel(single, single)), { gains: [0, 1e6, 1e20] });
    for (const poles of outcome.fields.branches)
      for (const rate of [0, 3, 500, 2e4])
        expect(Math.min(...poles.map((pole) => complex.distance(pole, complex.of(-rate))))).toBeLessThan(1e-6);
    expect(outcome.fields.stableGains).toEqual([]);
  });

  test('an improper loop brings a branch in from infinity', async () => {
    const model = tf([1, 6, 5], [1, 2]);
    const outcome = await study('root-locus', model, { gains: [0, 1], closeAt: 1 });
    const [open, closed] = outcome.fields.branches;
    expect(open.map(({ re }) => re).sort((a, b) => a - b)).toEqual([-2, Infinity]);
    expectSameSet(
      closed,
      [-1, 1].map((sign) => complex.of((-7 + sign * Math.sqrt(21)) / 2)),
    );
    expectChecksPass(outcome);
    const { stepInfo } = (await study('time-response', outcome.derivedModels[0].model)).fields;
    expectRelative(stepInfo[0][0].finalValue, 5 / 7, 1e-12);
    expect((await study('root-locus', tf([1, -1, 4, 0], [1, 1]))).fields.stableGains).toEqual([]);
    await expect(study('margins', model)).rejects.toThrow(/improper/);
  });
});
