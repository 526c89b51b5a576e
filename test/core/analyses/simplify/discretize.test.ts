import { describe, expect, test } from 'vitest';
import * as complex from '../../../../src-core/linalg/complex';
import * as m from '../../../../src-core/linalg/matrix';
import { twoNorm } from '../../../../src-core/linalg/svd';
import { pointAt } from '../../../../src-core/methods/dynamics/roots/poles';
import { polynomialFromRoots } from '../../../../src-core/numerics/polynomial';
import { forModels, sample } from '../../../support/dynamics';
import { expectChecksPass, expectClose, expectRelative, study } from '../../../support/numeric';
import { tf, transferAt } from '../../../support/systems';

const lags = (...rates) => polynomialFromRoots(rates.map((rate) => complex.of(-rate)));

test.each(['zoh', 'foh', 'tustin'])('%s meets its definition and keeps the DC gain', (method) =>
  forModels(async (given) => {
    const model = given.dt ? { ...given, A: m.shift(given.A, -1), dt: undefined } : given;
    const outcome = await study('discretize', model, { dt: 0.3, method });
    expectClose(transferAt(outcome.fields.model, complex.of(1)), transferAt(model, complex.of(0)), 1e-9);
    expectChecksPass(outcome);
  }),
);

test('a short sample time keeps the digits of a numerator', async () => {
  const { num } = (await study('discretize', tf([1], [1, 0, 0, 0]), { dt: 1e-5 })).fields.model;
  [1, 4, 1].forEach((factor, k) => expectRelative(num[k], (factor * 1e-15) / 6, 1e-10));
});

test('matching keeps the gain of an integrator, and prewarping a notch', async () => {
  expectRelative(
    (await study('discretize', tf([3], [1, 0]), { dt: 0.1, method: 'matched' })).fields.model.num[0],
    0.3,
    1e-14,
  );
  const { model } = (
    await study('discretize', tf([1, 0, 100], [1, 5, 100]), { dt: 0.1, method: 'tustin', prewarp: 10 })
  ).fields;
  expect(twoNorm(transferAt(model, pointAt(10, 0.1)))).toBeLessThan(1e-13);
});

describe('polynomials give way to states', () => {
  test.each(['zoh', 'foh', 'tustin', 'matched'])('in discretize by %s', async (method) => {
    const model = tf([720, 720], lags(1.5, 2, 3, 4, 5, 6));
    const outcome = await study('discretize', model, { dt: 1e-4, method });
    expect(outcome.fields.model.kind).toBe('state-space');
    expect(outcome.view.summary).toMatch(/state-space/);
    expectChecksPass(outcome);
    const { response } = (await study('frequency-response', outcome.fields.model, { frequencies: [1e-9] })).fields;
    expectRelative(response.re[0], 2 / 3, 1e-8);
    expect((await sample(model, 0.1, method)).kind).toBe('transfer-function');
  });
});
