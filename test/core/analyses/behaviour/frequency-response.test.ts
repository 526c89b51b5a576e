import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as m from '../../../../src-core/linalg/matrix';
import { matrixOf, transpose } from '../../../../src-core/linalg/matrix';
import { sparseCombination } from '../../../../src-core/linalg/operations';
import * as sparse from '../../../../src-core/linalg/sparse/matrix';
import { geomspace, maximum } from '../../../../src-core/linalg/vector';
import { responseAt } from '../../../../src-core/methods/dynamics/frequency/evaluator';
import { pointAt } from '../../../../src-core/methods/dynamics/roots/poles';
import { links, sample, structure, unit } from '../../../support/dynamics';
import { expectChecksPass, expectClose, expectRelative, randoms, sizes, study } from '../../../support/numeric';
import { lagChain } from '../../../support/sampling';
import { mesh } from '../../../support/sparse';
import { randomModel, ss, tf, transferAt } from '../../../support/systems';

const respond = (model, options = {}) => study('frequency-response', model, options);

const sampleTimes = fc.constantFrom(undefined, 0.2);

test.each(['direct', 'modal', 'hessenberg', 'interpolation'])('%s gives C (sI - A)⁻¹B + D', (method) =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(1, 10), sizes(1, 3), sampleTimes, async (random, n, inputs, dt) => {
      const model = randomModel(random, n, inputs, 2, dt);
      const outcome = await respond(model, { method, range: [0.01, 15], count: 300 });
      const { frequencies, response } = outcome.fields;
      for (const k of [0, 77, 200, 299])
        expectClose(responseAt(response, k), transferAt(model, pointAt(frequencies[k], dt)), 1e-8);
      expectChecksPass(outcome);
    }),
    { numRuns: 10 },
  ),
);

test('the phase is continuous, starts at 0 or -180, and does not depend on the grid', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(1, 8), sampleTimes, async (random, n, dt) => {
      const model = randomModel(random, n, 1, 1, dt);
      const { frequencies, phase } = (await respond(model)).fields;
      expect(maximum(phase.data.slice(1).map((value, k) => Math.abs(value - phase.data[k])))).toBeLessThan(90);
      const k = random.integer(frequencies.length);
      const alone = (await respond(model, { frequencies: [frequencies[k], 0] })).fields.phase.data;
      expect(alone[0]).toBeCloseTo(phase.data[k], 6);
      expect([0, -180]).toContain(Math.round(alone[1]) + 0);
    }),
  ));

test.each([
  [tf([1], [1, 3, 3, 1]), 1.78, -182.0185],
  [tf([-0.5], [1]), 1, -180],
  [tf([1], [1, 0, 0, 0]), 2, -270],
  [tf([1], [1, 0, 1]), 2, -180],
  [tf([1, 0, 1], [1, 0, 9]), 2, 180],
  [tf([1], [1, -1]), 1, -135],
  [tf([1], [1, 0, 0], 1), 3, (-6 * 180) / Math.PI],
  [tf([1e-6], [1, 1e5 + 2e-3, 200 + 1e-6, 0.1]), 1e-5, -1.1459],
])('%j has the phase of its factors', async (model, frequency, phase) => {
  expect((await respond(model, { frequencies: [frequency] })).fields.phase.data[0]).toBeCloseTo(phase, 3);
});

test('the automatic grid meets a sharp peak, and steps around an undamped one', async () => {
  const { response } = (await respond(tf([1], [1, 0.01, 100]))).fields;
  expectRelative(maximum(response.re.map((re, k) => Math.hypot(re, response.im[k]))), 10.000001, 0.01);
  expect((await respond(tf([1], [1, 0, 1]))).warnings).toEqual([]);
});

test("Kenney, Stubberud and Laub's (25): 9.85 by Taylor's series, 592.03 with the pole cancelled", async () => {
  // f(x) = (1 + 2x + 3x²)/(1 - x) at x = -s² = 0.99.
  const A = [
    [1, 0, 0, 0, 0],
    [0, 1, 0, 0, 0],
    [0, 0, 1, 0, 0],
    [0, 0, 0, 0, 1],
    [0, 0, 0, -1, 0],
  ];
  const E = [
    [0, 1, 0, 0, 0],
    [0, 0, 1, 0, 0],
    [0, 0, 0, 0, 0],
    [0, 0, 0, 1, 0],
    [0, 0, 0, 0, 1],
  ];
  const model = ss({ A, E, B: [0, 0, 1, 0, 1], C: [[-3, 0, 0, 6, 0]], D: -5 });
  const options = { method: 'interpolation', points: [0, 0, 0, 0, 0], frequencies: [Math.sqrt(0.99)] };
  const taylor = await respond(model, options);
  expectRelative(taylor.fields.response.re[0], 9.8506, 1e-10);
  expect(taylor.warnings.join()).toMatch(/not accurate/);
  expectRelative(
    (await respond(model, { ...options, cancelPoles: { re: [0, 0], im: [1, -1] } })).fields.response.re[0],
    592.03,
    1e-10,
  );
});

test('interpolation needs far fewer solves than frequencies', async () => {
  const { fields } = await respond(tf([1, 2], [1, 0.1, 9, 0.2]), {
    method: 'interpolation',
    frequencies: geomspace(0.1, 100, 5000),
  });
  expect(fields.factorizations).toBeLessThan(1000);
});

test.each([
  [tf([1], [1, 0, 4]), { frequencies: [2] }, /pole/],
  [
    {
      kind: 'second-order',
      M: [
        [1, 0],
        [0, 3],
      ],
      K: [
        [0.1, -0.1],
        [-0.1, 0.1],
      ],
      B: [1, 0],
      Cp: [[1, 0]],
    },
    { frequencies: [0] },
    /pole/,
  ],
  [
    ss({
      A: [
        [-1, 1],
        [0, -1],
      ],
      B: [0, 1],
      C: [[1, 0]],
    }),
    { method: 'modal' },
    /defective/,
  ],
  [ss({ A: [[-1]], C: [[1]] }), {}, /no inputs/],
  [tf([1], [1, 1]), { frequencies: [-1] }, /negative/],
])('%#: refuses', (model, options, message) => expect(respond(model, options)).rejects.toThrow(message));

test('the response of a chain too long for dense methods matches its closed form', async () => {
  // With a force on the first of n unit masses between unit springs, x₁ = sin(nθ)/sin((n + 1)θ), where ω = 2 sin(θ/2).
  const n = 5000;
  const B = matrixOf(n, 1, (i) => Number(i === 0));
  const model = structure({
    K: sparseCombination([1 / (n + 1), mesh(n, 1).K]),
    M: sparse.identity(n),
    B,
    Cp: transpose(B),
  });
  const angles = [1e-4, 0.3, Math.PI / 2 + 1e-4, 3];
  const outcome = await study('frequency-response', model, {
    frequencies: angles.map((angle) => 2 * Math.sin(angle / 2)),
  });
  angles.forEach((angle, k) =>
    expectRelative(outcome.fields.response.re[k], Math.sin(n * angle) / Math.sin((n + 1) * angle), 1e-8),
  );
  expectChecksPass(outcome);
});

test('the phase of quickly sampled lags falls without a jump, up to the Nyquist frequency', async () => {
  const { phase } = (await study('frequency-response', await sample(lagChain([1, 2, 3, 4, 5, 6, 7]), 1e-4))).fields;
  expect(Math.max(...phase.data.slice(1).map((angle, k) => Math.abs(angle - phase.data[k])))).toBeLessThan(30);
});

test('a low frequency of a stiff model with an integrator is no pole', async () => {
  const { response } = (await study('frequency-response', lagChain([0, 1e-3, 1e9]), { frequencies: [1e-7] })).fields;
  expectRelative(response.im[0], -10, 1e-6);
});

test('the automatic method keeps the digits of a response far down its roll-off', async () => {
  const A = m.scale(links([1, 1, 1, 1, 1, 1, 1], 1), -1);
  const outcome = await study('frequency-response', ss({ A, B: unit(8, 7), C: m.transpose(unit(8, 0)) }), {
    range: [0.01, 1e4],
    count: 61,
  });
  expect(outcome.fields.method).toBe('modal');
  expect(outcome.fields.solvedDirectly).toBeGreaterThan(0);
  expectRelative(Math.hypot(outcome.fields.response.re[60], outcome.fields.response.im[60]), 1e-32, 1e-6);
  expectChecksPass(outcome);
});
