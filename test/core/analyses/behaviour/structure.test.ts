import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as complex from '../../../../src-core/linalg/complex';
import * as m from '../../../../src-core/linalg/matrix';
import { blockDiagonal } from '../../../../src-core/linalg/matrix';
import { qr } from '../../../../src-core/linalg/qr';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { singularValues, twoNorm } from '../../../../src-core/linalg/svd';
import { parallel } from '../../../../src-core/methods/dynamics/interconnection/interconnect';
import { project } from '../../../../src-core/methods/dynamics/norms/balancing';
import { decades, forModels, links, sample, unit, withRoots } from '../../../support/dynamics';
import {
  expectChecksPass,
  expectRelative,
  expectSameSet,
  randoms,
  randomSystem,
  study,
} from '../../../support/numeric';
import { lagChain } from '../../../support/sampling';
import { ss, tf, transferAt } from '../../../support/systems';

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

describe('models whose poles crowd at z = 1', () => {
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

describe('repeated roots', () => {
  test('so is a multiple zero that two outputs share', async () => {
    const shared = [-1.3, -1.3, -1.3, -1.3];
    const model = tf([[withRoots(...shared, 2)], [withRoots(...shared)]], withRoots(-2, -3, -4, -5, -6, -7));
    expectSameSet(
      (await study('structure', model)).fields.zeros,
      shared.map((zero) => complex.of(zero)),
      1e-8,
    );
  });

  test("so is the zero that a chain's like dampers give, far beyond its modes", () =>
    fc.assert(
      fc.asyncProperty(randoms, async (random) => {
        const draw = (size, count) => Array.from({ length: count }, () => size * decades(random, -0.5, 0.5));
        const K = links(draw(1e5, 3), 1e5);
        const model = {
          kind: 'second-order',
          M: m.diagonalMatrix(draw(1, 4)),
          K,
          C: m.scale(K, 2 ** -19),
          B: unit(4, 3),
          Cp: m.transpose(unit(4, 0)),
        };
        expectSameSet((await study('structure', model)).fields.zeros, new Array(3).fill(complex.of(-(2 ** 19))), 1e-4);
      }),
      { numRuns: 10 },
    ));
});

describe('units', () => {
  test('a loop with an integrator is minimal at any speed', () =>
    fc.assert(
      fc.asyncProperty(randoms, async (random) => {
        const rate = decades(random, -6, 7);
        const model = tf([rate ** 7], withRoots(0, ...[1, 2, 5, 11, 23, 47].map((factor) => -factor * rate)));
        const outcome = await study('structure', model);
        expect(outcome.fields).toMatchObject({ tolerance: 1e-10, zeros: [], minimal: { A: { rows: 7 } } });
        expectChecksPass(outcome);
      }),
      { numRuns: 10 },
    ));

  test('stiff twins hide half of their states', () =>
    fc.assert(
      fc.asyncProperty(randoms, async (random) => {
        const draw = (count, low, high) => Array.from({ length: count }, () => decades(random, low, high));
        const A = m.scaleSides(draw(4, -4, 1), m.scale(links(draw(3, 0, 1), 1), -1), null);
        const single = { A, B: unit(4, 3), C: m.transpose(unit(4, 0)), D: m.zeros(1) };
        const outcome = await study('structure', ss(parallel(single, { ...single, B: m.scale(single.B, 3) })));
        expect(outcome.fields).toMatchObject({
          controllableOrder: 4,
          observableOrder: 4,
          zeros: [],
          minimal: { A: { rows: 4 } },
        });
        expectChecksPass(outcome);
      }),
      { numRuns: 10 },
    ));

  test('twin drives with a quick current keep their integrator, in the minimal model and among the hidden poles', () =>
    fc.assert(
      fc.asyncProperty(randoms, async (random) => {
        const current = decades(random, 5, 6.5);
        const stiffness = decades(random, 6, 7);
        const A = m.fromRows([
          [-current, -current / 400, 0, 0, 0],
          [80, -32, -4 * stiffness, 32, 0],
          [0, 1, 0, -1, 0],
          [0, 8, stiffness, -8, 0],
          [0, 0, 0, 1, 0],
        ]);
        const single = { A, B: m.scale(unit(5, 0), current), C: m.transpose(unit(5, 4)), D: m.zeros(1) };
        const { poles } = (await study('structure', ss(single))).fields;
        const outcome = await study('structure', ss(parallel(single, { ...single, B: m.scale(single.B, 2) })));
        const again = (await study('structure', outcome.fields.minimal)).fields.poles;
        const rates = (list) => list.map(complex.abs).sort((a, b) => a - b);
        const wanted = rates(poles);
        for (const got of [again, outcome.fields.uncontrollablePoles, outcome.fields.unobservablePoles].map(rates)) {
          expect(got[0]).toBeLessThan(1e-5 * wanted[1]);
          expectRelative(got[1], wanted[1], 1e-5);
        }
        expectChecksPass(outcome);
      }),
    ));
});
