import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as complex from '../../../../src-core/linalg/complex';
import { matrixOf } from '../../../../src-core/linalg/matrix';
import { geomspace, minimum } from '../../../../src-core/linalg/vector';
import { closedLoopPoles } from '../../../../src-core/methods/dynamics/loop/closed-loop';
import { instability } from '../../../../src-core/methods/dynamics/roots/poles';
import { expectChecksPass, expectRelative, expectSameSet, randoms, sizes, study } from '../../../support/numeric';
import { randomModel, tf } from '../../../support/systems';

const sampleTimes = fc.constantFrom(undefined, 0.5);

describe('margins', () => {
  test('an unstable loop keeps the sign of its margin', async () => {
    const { fields, warnings } = await study('margins', tf([50], [5, 10.25, 6.25, 1]));
    expectRelative(fields.phaseMargin, -35.06198, 1e-6);
    expectRelative(fields.gainMargin, 0.23625, 1e-9);
    expect(warnings.join()).toMatch(/not stable/);
  });

  test('a sampled loop has its own margins', async () => {
    const { model } = (await study('discretize', tf([2], [1, 3, 2, 0]), { dt: 0.05 })).fields;
    const { fields } = await study('margins', model);
    expectRelative(fields.gainMargin, 2.792786, 1e-6);
    expectRelative(fields.phaseMargin, 31.54158, 1e-6);
  });

  test.each([
    [tf([1], [1, 1]), 0, 0],
    [tf([1], [1, 1, 0]), 1, 0],
    [tf([1, 1], [1, 0, 0]), 1, 0],
    [tf([1], [1, 0, 0]), 1, 0],
    [tf([1, -1], [1, 1]), 0, 1],
    [tf([1], [1, 1, 1, 1]), 1, 0],
    [tf([-0.5], [1]), 0, 1],
    [tf([0.5], [1, 0], 1), 0, 1],
  ])('%j: nearing a line is not crossing it', async (model, gains, phases) => {
    const { fields } = await study('margins', model);
    expect([fields.gainCrossovers.length, fields.phaseCrossovers.length]).toEqual([gains, phases]);
  });

  test('a crossing is found where the loop has fallen to 1e-20', async () => {
    const n = 24;
    const A = matrixOf(n, n, (i, j) => Number(i === j + 1) - Number(i === j));
    const model = {
      kind: 'state-space',
      A,
      B: matrixOf(n, 1, (i) => Number(i === 0)),
      C: matrixOf(1, n, (_, j) => Number(j === n - 1)),
    };
    const { phaseCrossovers } = (await study('margins', model)).fields;
    expect(phaseCrossovers).toHaveLength(6);
    phaseCrossovers.forEach(({ frequency }, k) =>
      expectRelative(frequency, Math.tan(((2 * k + 1) * Math.PI) / n), 1e-9),
    );
  });

  test('every crossing on a fine grid is found, and the modulus margin is the least distance', () =>
    fc.assert(
      fc.asyncProperty(randoms, sizes(1, 8), sampleTimes, async (random, n, dt) => {
        const model = randomModel(random, n, 1, 1, dt);
        const outcome = await study('margins', model);
        const frequencies = geomspace(1e-4, dt ? 0.9999 * (Math.PI / dt) : 1e5, 4000);
        const L = complex.toList((await study('frequency-response', model, { frequencies })).fields.response);
        const changes = (side) => L.slice(1).filter((value, k) => side(value) * side(L[k]) < 0);
        expect(outcome.fields.gainCrossovers).toHaveLength(changes((value) => complex.abs(value) - 1).length);
        const inner = outcome.fields.phaseCrossovers.filter(
          ({ frequency }) => frequency > 0 && frequency < frequencies.at(-1),
        );
        expect(inner).toHaveLength(changes(({ im }) => im).filter(({ re }) => re < 0).length);
        const least = minimum(L.map((value) => complex.distance(value, complex.of(-1))));
        expect(outcome.fields.modulusMargin).toBeLessThanOrEqual(least * (1 + 1e-8));
        expect(outcome.fields.modulusMargin).toBeGreaterThan(least - 0.02);
        expectChecksPass(outcome);
      }),
      { numRuns: 15 },
    ));
});

describe('root-locus', () => {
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
});
