import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as complex from '../../../../src-core/linalg/complex';
import * as m from '../../../../src-core/linalg/matrix';
import { multiply, transposeTimes } from '../../../../src-core/linalg/product';
import { qr } from '../../../../src-core/linalg/qr';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { singularValues, twoNorm } from '../../../../src-core/linalg/svd';
import { linspace } from '../../../../src-core/linalg/vector';
import { parallel } from '../../../../src-core/methods/dynamics/interconnection/interconnect';
import { project } from '../../../../src-core/methods/dynamics/norms/balancing';
import { pointAt } from '../../../../src-core/methods/dynamics/roots/poles';
import { solveLyapunov } from '../../../../src-core/numerics/equations/sylvester';
import {
  expectChecksPass,
  expectClose,
  expectRelative,
  randoms,
  randomSystem,
  sizes,
  study,
} from '../../../support/numeric';
import { randomModel, ss, tf, transferAt } from '../../../support/systems';

const forModels = (check) =>
  fc.assert(
    fc.asyncProperty(
      randoms,
      sizes(1, 8),
      sizes(1, 3),
      sizes(1, 3),
      fc.constantFrom(undefined, 0.5),
      (random, n, inputs, outputs, dt) => check(randomModel(random, n, inputs, outputs, dt), random),
    ),
    { numRuns: 15 },
  );

describe('norms', () => {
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
});

describe('structure', () => {
  test('a minimal model keeps the sample time', async () => {
    const { fields } = await study('structure', ss({ A: m.diagonalMatrix([0.5, 0.2]), B: [1, 0], C: [[1, 1]], dt: 1 }));
    expect(fields).toMatchObject({
      minimal: { dt: 1 },
      poles: [{ re: expect.closeTo(0.5, 12) }],
      gain: expect.closeTo(1, 12),
      stabilizable: true,
    });
  });

  test('hidden states are removed in any basis, and the response loses rank at each zero', () =>
    forModels(async (model, random) => {
      const [inputs, outputs] = [model.B.cols, model.C.rows];
      const extra = () => ({
        ...randomSystem(random, 2, inputs, outputs, model.dt),
        A: randomMatrix(random, 2),
        D: m.zeros(outputs, inputs),
      });
      const whole = parallel(parallel(model, { ...extra(), B: m.zeros(2, inputs) }), {
        ...extra(),
        C: m.zeros(outputs, 2),
      });
      const { Q } = qr(randomMatrix(random, whole.A.rows));
      const outcome = await study('structure', ss(project(whole, Q, Q)), { tolerance: 1e-9 });
      const { poles, zeros, controllableOrder, observableOrder } = outcome.fields;
      expect([poles.length, controllableOrder, observableOrder]).toEqual([0, 2, 2].map((more) => model.A.rows + more));
      expect(zeros).toHaveLength(inputs === outputs ? model.A.rows : 0);
      for (const zero of zeros)
        expect(singularValues(transferAt(model, zero)).at(-1)).toBeLessThan(
          1e-6 * (1 + twoNorm(transferAt(model, zero))),
        );
      expectChecksPass(outcome);
    }));
});

describe('lqr and kalman', () => {
  test('the double integrator has the gain [1, √3]', async () => {
    const model = ss({
      A: [
        [0, 1],
        [0, 0],
      ],
      B: [0, 1],
      C: [[1, 0]],
    });
    expectClose((await study('lqr', model, { Q: 1, R: 1 })).fields.K, m.fromRows([[1, Math.sqrt(3)]]));
    expectClose((await study('kalman', model, { Q: 1, R: 1 })).fields.L, m.fromRows([[Math.SQRT2], [1]]));
  });

  test('P is the cost of the gain, and the filter is the dual', () =>
    forModels(async (stable, random) => {
      const model = { ...stable, A: randomMatrix(random, stable.A.rows) };
      const outcome = await study('lqr', model, { Q: 1, R: 2 });
      const { K, P } = outcome.fields;
      const cost = solveLyapunov(
        m.subtract(model.A, multiply(model.B, K)),
        m.shift(m.scale(transposeTimes(K, K), 2), 1),
        Boolean(model.dt),
      );
      expectClose(P, cost, 1e-6);
      const dual = ss({ A: m.transpose(model.A), C: m.transpose(model.B), dt: model.dt });
      expectClose((await study('kalman', dual, { G: m.identity(K.cols), Q: 1, R: 2 })).fields.L, m.transpose(K), 1e-6);
    }));

  test.each([
    [
      'lqr',
      {
        A: [
          [1, 0],
          [0, -1],
        ],
        B: [0, 1],
      },
      { Q: 1, R: 1 },
      /not stabilizable.*pole at 1/,
    ],
    [
      'lqr',
      {
        A: [
          [0, 1],
          [-1, 0],
        ],
        B: [0, 1],
      },
      { R: 1 },
      /boundary/,
    ],
    ['lqr', { A: [[-1]], B: [1] }, { Q: 1, R: 0 }, /positive definite/],
    ['lqr', { A: [[-1]], B: [1] }, { Q: 1, R: 1, N: 2 }, /semidefinite/],
    [
      'kalman',
      {
        A: [
          [1, 0],
          [0, -1],
        ],
        B: [1, 1],
        C: [[0, 1]],
      },
      { Q: 1, R: 1 },
      /not detectable/,
    ],
  ])('%s %#: refuses', (analysis, system, options, message) =>
    expect(study(analysis, ss(system), options)).rejects.toThrow(message),
  );
});

describe('discretize and connect', () => {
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

  test.each(['series', 'parallel', 'feedback'])('%s agrees with the two responses', (operation) =>
    forModels(async (model, random) => {
      const [inputs, outputs] = operation === 'parallel' ? [model.B.cols, model.C.rows] : [model.C.rows, model.B.cols];
      const outcome = await study('connect', model, {
        operation,
        with: randomModel(random, 2, inputs, outputs, model.dt),
      });
      expect(outcome.fields.model.A.rows).toBe(model.A.rows + 2);
      expectChecksPass(outcome);
    }),
  );

  test('a cancelled unstable pole stays in view', async () => {
    expect(
      (await study('connect', tf([1], [1, -1]), { operation: 'series', with: tf([1, -1], [1, 1]) })).fields.stable,
    ).toBe(false);
  });

  test.each([
    [tf([1], [1]), { operation: 'feedback', sign: 1, with: tf([1, 0], [1, 1]) }, /algebraic loop/],
    [tf([1], [1, 1]), { operation: 'series', with: tf([1], [1, 1], 0.1) }, /sample time/],
    [tf([1], [1, 1]), { operation: 'parallel', with: tf([[[1], [1]]], [1, 1]) }, /do not match/],
    [tf([1], [1, 1]), { operation: 'series', with: tf([1], [0]) }, /"with".*zero/],
  ])('%#: refuses', (model, options, message) => expect(study('connect', model, options)).rejects.toThrow(message));
});
