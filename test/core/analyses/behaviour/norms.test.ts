import { expect, test } from 'vitest';
import { twoNorm } from '../../../../src-core/linalg/svd';
import { linspace } from '../../../../src-core/linalg/vector';
import { pointAt } from '../../../../src-core/methods/dynamics/roots/poles';
import { forModels, withRoots } from '../../../support/dynamics';
import { expectChecksPass, expectRelative, study } from '../../../support/numeric';
import { ss, tf, transferAt } from '../../../support/systems';

test('a hidden integrator at the peak raises no false alarm', async () => {
  const { json } = await study('norms', {
    kind: 'state-space',
    A: [
      [-1, 0],
      [0, 0],
    ],
    B: [[1], [0]],
    C: [[2, 1]],
  });
  expect(json).toMatchObject({ peakGain: expect.closeTo(2, 12), checks: [{ verdict: 'pass' }, { verdict: 'pass' }] });
});

test('of a resonance, in closed form', async () => {
  const zeta = 1e-4;
  const { fields } = await study('norms', tf([1], [1, 2 * zeta, 1]));
  expectRelative(fields.hInfinity, 1 / (2 * zeta * Math.sqrt(1 - zeta ** 2)), 1e-9);
  expectRelative(fields.h2, Math.sqrt(1 / (4 * zeta)), 1e-10);
});

test('H∞ and L∞ are kept apart, and a hidden integrator does not make the gain infinite', async () => {
  expect((await study('norms', tf([2], [1, -1]))).fields).toMatchObject({
    peakGain: expect.closeTo(2, 9),
    hInfinity: Infinity,
    hankelSingularValues: null,
  });
  expect((await study('norms', tf([1], [1, 0, 4]))).fields).toMatchObject({
    peakGain: Infinity,
    peakFrequency: expect.closeTo(2, 9),
  });
  expectRelative(
    (
      await study(
        'norms',
        ss({
          A: [
            [0, 0],
            [0, -1],
          ],
          B: [0, 1],
          C: [[1, 1]],
        }),
      )
    ).fields.peakGain,
    1,
    1e-9,
  );
});

test('no frequency has a gain above the peak', () =>
  forModels(async (model) => {
    const outcome = await study('norms', model);
    for (const w of linspace(0, 6.28, 150))
      expect(twoNorm(transferAt(model, pointAt(w, model.dt)))).toBeLessThanOrEqual(
        outcome.fields.peakGain * (1 + 1e-8),
      );
    expectChecksPass(outcome);
  }));

test('the integrators of a stiff model do not pass for hidden ones', async () => {
  const outcome = await study('norms', tf(withRoots(-13720, -202), withRoots(0, 0, -11, -122, -9e7)));
  expect(outcome.fields).toMatchObject({ peakGain: Infinity, peakFrequency: 0 });
  expectChecksPass(outcome);
});
