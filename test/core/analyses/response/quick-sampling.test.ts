/** Models whose poles crowd at z = 1. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as complex from '../../../../src-core/linalg/complex';
import { blockDiagonal } from '../../../../src-core/linalg/matrix';
import { convertModel } from '../../../../src-core/models/convert';
import { parseModel } from '../../../../src-core/models/model';
import { polynomialFromRoots } from '../../../../src-core/numerics/polynomial';
import { expectChecksPass, expectRelative, expectSameSet, randoms, sizes, study } from '../../../support/numeric';
import { butterworth, exactSteps, lagChain } from '../../../support/sampling';
import { ss, tf } from '../../../support/systems';

const sample = async (model, dt, method = 'zoh') => (await study('discretize', model, { dt, method })).fields.model;
const lags = (...rates) => polynomialFromRoots(rates.map((rate) => complex.of(-rate)));

function expectFiguresOf(y, info, dt, tolerance) {
  const r = y.map((value) => value / info.finalValue);
  expect(info.overshoot / 100).toBeCloseTo(Math.max(...r) - 1, -Math.log10(tolerance));
  expect(info.riseTime / dt).toBeCloseTo(r.findIndex((x) => x >= 0.9) - r.findIndex((x) => x >= 0.1), 6);
  expect(info.settlingTime / dt).toBeCloseTo(r.findLastIndex((x) => Math.abs(x - 1) > 0.02) + 1, 6);
}

describe('time-response', () => {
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

describe('margins', () => {
  test.each([
    [3, 1e-4],
    [4, 2e-3],
    [6, 3e-2],
  ])('%i lags as polynomials in z, at the sample time %d, keep their crossover', async (order, dt) => {
    const pole = Math.exp(-dt);
    const model = tf([2 * (1 - pole) ** order], polynomialFromRoots(new Array(order).fill(complex.of(pole))), dt);
    const outcome = await study('margins', model);
    const frequency = Math.sqrt(2 ** (2 / order) - 1);
    const lag = order * (Math.atan(frequency) + (frequency * dt) / 2);
    expect(outcome.fields.phaseMargin).toBeCloseTo(180 - (180 * lag) / Math.PI, 0);
    expect(outcome.warnings).toEqual([]);
    expectChecksPass(outcome);
  });

  test('an integrator stays one, however its coefficients round', () =>
    fc.assert(
      fc.asyncProperty(randoms, async (random) => {
        const poles = [1, 1 - 0.01 * (1 + random.uniform()), 1 - 0.03 * (1 + random.uniform())];
        const model = tf([1e-7], polynomialFromRoots(poles.map((pole) => complex.of(pole))), 1);
        expect((await study('margins', model)).fields.phaseCrossovers[0].frequency).toBeGreaterThan(0);
        expect((await study('norms', model)).fields.stable).toBe(false);
        expect((await study('modes', model)).fields.naturalFrequencies[0]).toBe(0);
      }),
      { numRuns: 10 },
    ));

  test('coefficients that cannot hold the model draw a warning, in any analysis', async () => {
    const model = tf([2e-16], polynomialFromRoots([1, 2, 3, 4].map((rate) => complex.of(1 - rate * 1e-4))), 1e-4);
    for (const analysis of ['margins', 'modes', 'norms'])
      expect((await study(analysis, model)).warnings.join()).toMatch(/coefficients cannot hold/);
  });
});

describe('structure', () => {
  // As dt falls, the zeros of a held chain tend to the roots of Euler's and Frobenius's polynomials.
  const LIMITS = { 3: [-3.73205, -0.267949], 5: [-23.2039, -2.32247, -0.430575, -0.0430963] };

  test.each([3, 5])('%i lags have their sampling zeros', async (order) => {
    const outcome = await study('structure', await sample(lagChain([1, 2, 3, 4, 5].slice(0, order)), 1e-5));
    expectSameSet(
      outcome.fields.zeros,
      LIMITS[order].map((zero) => complex.of(zero)),
      1e-4,
    );
    expectChecksPass(outcome);
  });

  test('so have two such chains side by side', async () => {
    const parts = [await sample(lagChain([1, 2, 3]), 1e-5), await sample(lagChain([1.5, 2.5, 3.5, 4.5, 5.5]), 1e-5)];
    const joined = Object.fromEntries(
      ['A', 'B', 'C'].map((name) => [name, blockDiagonal(...parts.map((part) => part[name]))]),
    );
    const { zeros } = (await study('structure', ss({ ...joined, dt: 1e-5 }))).fields;
    expectSameSet(
      zeros,
      [...LIMITS[3], ...LIMITS[5]].map((zero) => complex.of(zero)),
      1e-4,
    );
  });
});

test('the phase of quickly sampled lags falls without a jump, up to the Nyquist frequency', async () => {
  const { phase } = (await study('frequency-response', await sample(lagChain([1, 2, 3, 4, 5, 6, 7]), 1e-4))).fields;
  expect(Math.max(...phase.data.slice(1).map((angle, k) => Math.abs(angle - phase.data[k])))).toBeLessThan(30);
});

test('a loop that integrates a sampled velocity keeps a pole on the boundary, and says so', async () => {
  const plant = await sample(tf([1, 0], [1, 0.3, 7]), 0.01);
  const { fields, warnings } = await study('connect', plant, {
    operation: 'feedback',
    with: tf([1, -0.99], [1, -1], 0.01),
  });
  expect(fields.stable).toBe(false);
  expect(warnings.join()).toMatch(/z = 1 within rounding/);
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

  test('in connect', async () => {
    const filter = butterworth(4, 0.01);
    const outcome = await study('connect', filter, { operation: 'series', with: filter });
    expect(outcome.fields).toMatchObject({ stable: true, model: { kind: 'state-space' } });
    expectChecksPass(outcome);
    const { response } = (await study('frequency-response', outcome.fields.model, { frequencies: [10] })).fields;
    expectRelative(Math.hypot(response.re[0], response.im[0]), 0.5, 1e-5);
  });
});
