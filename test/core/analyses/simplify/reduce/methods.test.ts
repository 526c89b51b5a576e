import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../../../src-core/base/random';
import * as complex from '../../../../../src-core/linalg/complex';
import * as complexMatrix from '../../../../../src-core/linalg/complex-matrix';
import * as m from '../../../../../src-core/linalg/matrix';
import { combination } from '../../../../../src-core/linalg/operations';
import { multiply, timesTranspose } from '../../../../../src-core/linalg/product';
import { qr } from '../../../../../src-core/linalg/qr';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { identity } from '../../../../../src-core/linalg/sparse/matrix';
import { twoNorm } from '../../../../../src-core/linalg/svd';
import { linspace } from '../../../../../src-core/linalg/vector';
import { pointAt } from '../../../../../src-core/methods/dynamics/roots/poles';
import { expectChecksPass, expectClose, expectRelative, randoms, sizes, study } from '../../../../support/numeric';
import { chainStiffness, randomModel, ss, tf, transferAt } from '../../../../support/systems';

const reduce = (model, options) => study('reduce', model, options);
const forModels = (check, sampleTimes = [undefined]) =>
  fc.assert(
    fc.asyncProperty(
      randoms,
      sizes(5, 10),
      sizes(1, 3),
      sizes(1, 3),
      fc.constantFrom(...sampleTimes),
      (random, n, inputs, outputs, dt) => check(randomModel(random, n, inputs, outputs, dt)),
    ),
    { numRuns: 10 },
  );

test.each(['balanced', 'balanced-dc'])('%s: the error lies between the next Hankel value and the bound', (method) =>
  forModels(
    async (model) => {
      const outcome = await reduce(model, { method, order: 3 });
      const { hinfError, errorBound, hankelSingularValues, model: small } = outcome.fields;
      expect(hinfError).toBeGreaterThanOrEqual(hankelSingularValues[3]);
      expect(hinfError).toBeLessThanOrEqual(errorBound * (1 + 1e-9));
      for (const s of Array.from(linspace(0, 6, 60), (w) => pointAt(w, model.dt))) {
        expect(twoNorm(complexMatrix.subtract(transferAt(model, s), transferAt(small, s)))).toBeLessThanOrEqual(
          1.001 * hinfError,
        );
      }
      expectChecksPass(outcome);
    },
    [undefined, 0.5],
  ),
);

test('an unstable pole stays, and the stable part is reduced', async () => {
  const model = ss({ A: m.diagonalMatrix([1, -1, -10]), B: [1, 1, 1], C: [[1, 1, 1]] });
  const { fields } = await reduce(model, { order: 2 });
  expect(fields.unstableOrder).toBe(1);
  [0.5176715, 0.0323285].forEach((value, k) => expectRelative(fields.hankelSingularValues[k], value, 2e-6));
  expectRelative(fields.hinfError, 0.064657, 1e-4);
  await expect(reduce(model, { order: 0 })).rejects.toThrow(/unstable/);
  await expect(reduce(model, { order: 4 })).rejects.toThrow(/exceeds/);
  await expect(reduce(model, {})).rejects.toThrow(/"order" is required/);
});

describe('modal-iteration', () => {
  test.each([{ order: 3 }, { order: 3, accelerate: false }, { keep: [complex.of(-1, 1)] }])(
    'gives the model of the Schur form with %j',
    (options) =>
      forModels(async (model) => {
        const [swept, direct] = [
          await reduce(model, { ...options, method: 'modal-iteration' }),
          await reduce(model, { ...options, method: 'modal' }),
        ];
        expectClose(
          transferAt(swept.fields.model, complex.of(0.3, 1)),
          transferAt(direct.fields.model, complex.of(0.3, 1)),
          1e-8,
        );
        expectChecksPass(swept);
      }),
  );

  test('converges by the ratio of the moduli across the gap (Theorem 4), for a symmetric A too', async () => {
    const random = createRandom(7);
    const { Q } = qr(randomMatrix(random, 6));
    const A = m.symmetricPart(timesTranspose(multiply(Q, m.diagonalMatrix([-1, -1.5, -2, -5, -6, -9])), Q));
    const { history } = (
      await reduce({ ...randomModel(random, 6), A }, { method: 'modal-iteration', order: 3, accelerate: false })
    ).fields;
    expectRelative(history.at(-4) / history.at(-5), 0.4, 0.02);
  });
});

describe('H2-optimal methods', () => {
  const example1 = tf(
    [18, 513.72, 5975.406, 36320.59, 122409.1, 221565, 185326.9, 40266.1],
    [1, 36, 546, 4536, 22449, 67284, 118124, 109584, 40320],
  );

  test.each([
    [2, 5.590181e-3],
    [5, 5.468801e-11],
  ])("Krajewski and others' Example 1 at degree %d", async (order, squaredError) => {
    expectRelative((await reduce(example1, { method: 'l2-optimal', order })).fields.h2Error ** 2, squaredError, 1e-5);
  });

  test('a minimum that repels the plain iteration is reached', async () => {
    for (const method of ['l2-optimal', 'irka'])
      expectChecksPass(await reduce(tf([1], [1, 0.2, 1]), { method, order: 1 }));
  });

  test.each(['irka', 'l2-optimal'])('%s is stationary when it converges, and warns when it does not', (method) =>
    forModels(async (model) => {
      const outcome = await reduce(model, { method, order: 2 });
      const { converged, order, num, den, model: small } = outcome.fields;
      expect(order).toBe(method === 'irka' ? 2 : 2 * Math.min(model.B.cols, model.C.rows));
      if (converged) expectChecksPass(outcome);
      else expect(outcome.warnings.join()).toMatch(/did not converge/);
      if (num)
        expectClose(
          complexMatrix.add(transferAt(tf(num, den), complex.of(1, 1)), model.D),
          transferAt(small, complex.of(1, 1)),
          1e-9,
        );
    }),
  );
});

describe('a structure stays second-order', () => {
  const chain = (n, free) => {
    const K = chainStiffness(n, 1e4, free);
    const ends = m.matrixOf(n, 2, (i, j) => Number(i === (j ? n - 1 : n >> 1)));
    return { kind: 'second-order', M: identity(n), K, C: combination([1e-3, K]), B: ends, Cp: m.transpose(ends) };
  };

  test('with its frequencies, and the exact static response', async () => {
    const n = 3000;
    const outcome = await reduce(chain(n, false), { order: 12 });
    const { model, naturalFrequencies } = outcome.fields;
    expect(model).toMatchObject({ kind: 'second-order', M: { rows: 8 } });
    for (let k = 0; k < 6; k++)
      expectRelative(naturalFrequencies[k], 200 * Math.sin(((2 * k + 1) * Math.PI) / (4 * n + 2)), 1e-8);
    expectRelative(transferAt(model, complex.of(0)).re[3], n / 1e4, 1e-8);
    expectChecksPass(outcome);
  });

  test('with a rigid-body mode', async () => {
    const outcome = await reduce(chain(60, true), { modes: 6 });
    expect(outcome.fields.naturalFrequencies[0]).toBe(0);
    expect(outcome.fields.sampledError).toBeLessThan(0.1);
    expectChecksPass(outcome);
  });
});
