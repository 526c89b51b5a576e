import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cantilever, dampLowestModes } from '../../../../../resources/examples/damped-beam';
import * as complex from '../../../../../src-core/linalg/complex';
import * as complexMatrix from '../../../../../src-core/linalg/complex-matrix';
import { eigen, eigenvalues } from '../../../../../src-core/linalg/eigen';
import {
  add,
  diagonalMatrix,
  fromColumns,
  identity,
  scale,
  shift,
  sideBySide,
  transpose,
} from '../../../../../src-core/linalg/matrix';
import { multiplyVector } from '../../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { dot, vectorOf } from '../../../../../src-core/linalg/vector';
import { poleFitting } from '../../../../../src-core/methods/placement/vibration/misfit';
import { standardForm } from '../../../../../src-core/models/system';
import { expectChecksPass, expectClose, expectSameSet, randoms, sizes, study } from '../../../../support/numeric';
import { chain, pair } from '../../../../support/placement';

const place = (model, options) => study('place-vibration-poles', { kind: 'second-order', ...model }, options);

const example64 = {
  model: {
    ...chain(10, [0, 1]).model,
    C: diagonalMatrix(vectorOf(10, (k) => 0.4 * Math.sin(((k + 1) * Math.PI) / 11))),
  },
  options: {
    move: [...pair(-0.1291, 1.5063), ...pair(-0.129, 1.3031)],
    poles: [...pair(-0.4, 1.5063), ...pair(-0.8, 1.3031)],
  },
};

describe('the examples of Anis, Abdelkader and Mostafa', () => {
  const examples = {
    '6.1': {
      model: {
        M: [
          [1, 0],
          [0, 2],
        ],
        C: [
          [5, -5],
          [-5, 5],
        ],
        K: [
          [10, -5],
          [-5, 15],
        ],
        B: [
          [1, 1],
          [0, -2],
        ],
      },
      options: { poles: [complex.of(-5), complex.of(-2.5), ...pair(-1, 1)] },
    },
    '6.2': {
      model: {
        M: scale(identity(3), 10),
        C: diagonalMatrix([5, 2.5, 5]),
        K: [
          [1500, -500, 0],
          [-500, 600, -100],
          [0, -100, 100],
        ],
        B: [
          [0.1, -0.2],
          [0.2, -0.3],
          [-0.5, 0.1],
        ],
      },
      options: { poles: [...pair(-0.5, 10), ...pair(-0.3, 5), ...pair(-0.4, 3)] },
    },
    '6.4': example64,
  };

  // Each bound lies just above the least gain that reaches the poles.
  test.each([
    ['6.1', 5.4],
    ['6.2', 800],
    ['6.4', 3.6],
  ])('Example %s is solved by both methods', async (name, maxGain) => {
    const { model, options } = examples[name];
    const free = (await place(model, { ...options, method: 'levenberg-marquardt' })).fields;
    expect(free.poleError).toBeLessThanOrEqual(1e-10);
    expect(free.iterations).toBeLessThan(20);
    const bounded = await place(model, { ...options, method: 'barrier', maxGain });
    expectChecksPass(bounded);
    expect(bounded.fields.gainNorm).toBeLessThan(free.gainNorm);
  });
});

test.each(['modal', 'levenberg-marquardt'])('%s moves a mode of an unsymmetric structure', async (method) => {
  await fc.assert(
    fc.asyncProperty(randoms, sizes(2, 6), sizes(1, 3), async (random, n, m) => {
      const small = () => scale(randomMatrix(random, n), 0.03);
      const K = add(diagonalMatrix(vectorOf(n, (k) => (k + 1) ** 2)), small());
      const model = { kind: 'second-order', M: shift(small(), 1), C: small(), K, B: randomMatrix(random, n, m) };
      const { values, vectors } = eigen(standardForm(model).A);
      const poles = pair(-0.1, values[0].im);
      const { fields, derivedModels } = await place(model, { move: values.slice(0, 2), poles, method });
      expectSameSet(eigenvalues(standardForm(derivedModels[0].model).A), [...poles, ...values.slice(2)], 1e-8);
      if (method !== 'modal') return;
      const gain = sideBySide(fields.positionGain, fields.velocityGain);
      const leak = complexMatrix.multiply(gain, complexMatrix.block(vectors, 0, 2 * n, 2));
      expect(complexMatrix.frobeniusNorm(leak)).toBeLessThan(1e-12 * fields.gainNorm);
    }),
    { numRuns: 10 },
  );
});

test('modal shares the work of two actuators on one mass in the least gain', async () => {
  const { fields } = await place({ M: [[1]], K: [[4]], B: [[3, 40]] }, { poles: pair(-1, Math.sqrt(3)) });
  expectClose(fields.velocityGain, scale(fromColumns([[3, 40]]), 2 / 1609));
  expectClose(fields.positionGain, fromColumns([[0, 0]]));
});

test('modal damps a steel beam whose frequencies span four decades with a small gain', async () => {
  const { fields, view } = await place(cantilever(20), dampLowestModes(0.1));
  expect(fields.poleError).toBeLessThan(1e-8);
  expect(fields.gainNorm).toBeLessThan(16.5);
  expect(view.figures.map(({ id }) => id)).toEqual(['bode', 'pole-map', 'mode-changes']);
});

test('modal takes repeated poles, with eigenvectors or without', async () => {
  const { model, damp } = chain(6, [0, 3]);
  const twice = await place(model, { move: damp([1, 2], 0).move, poles: [...pair(-0.2, 0.6), ...pair(-0.2, 0.6)] });
  expect(twice.fields.poleError).toBeLessThan(1e-10);
  const fourfold = await place(model, { move: damp([1, 2], 0).move, poles: [-1, -1, -1, -1] });
  expect(fourfold.fields.poleError).toBeLessThan(1e-3);
});

test('Levenberg-Marquardt leaves a rigid-body mode, and does not mind the unit of force', async () => {
  for (const unit of [1, 1e12, 1e-12]) {
    const model = {
      M: identity(2),
      K: [
        [1, -1],
        [-1, 1],
      ],
      B: scale(identity(2), unit),
    };
    const { fields } = await place(model, {
      poles: [...pair(-0.3, 0.4), ...pair(-0.2, 1.5)],
      method: 'levenberg-marquardt',
    });
    expect(fields.reached).toBe(true);
  }
});

test('too tight a bound gives the best fit on it, and a warning', async () => {
  const { model, options } = example64;
  const { fields, warnings } = await place(model, { ...options, maxGain: 1 });
  expect(fields).toMatchObject({ method: 'barrier', reached: false });
  expect(warnings).toEqual([expect.stringMatching(/Raise the bound/)]);
  expect(fields.gainNorm).toBeLessThanOrEqual(1);
  const { A, B } = standardForm(model);
  const gain = sideBySide(fields.positionGain, fields.velocityGain).data;
  const { residual, jacobian } = poleFitting(A, B, [...options.poles, ...fields.keptPoles]).at(gain);
  const gradient = multiplyVector(transpose(jacobian()), residual);
  expect(dot(gradient, gain) / Math.sqrt(dot(gradient, gradient))).toBeCloseTo(-1, 5);
  expect((await place(model, { ...options, maxGain: 5 })).fields.method).toBe('modal');
});

test.each([
  [{}, { method: 'barrier' }, /needs "maxGain"/],
  [{}, { method: 'modal', maxGain: 1 }, /cannot bound/],
  [{}, { method: 'levenberg-marquardt', maxGain: 1 }, /cannot bound/],
  [{ B: undefined }, {}, /no inputs/],
  [{ M: diagonalMatrix([1, 0, 1]) }, {}, /singular/],
  [{ B: [[0], [1], [0]] }, { method: 'levenberg-marquardt' }, /not controllable/],
])('refuses request %#', async (change, options, message) => {
  const { model, damp } = chain(3, [0]);
  await expect(place({ ...model, ...change }, { ...damp([2], 0.1), ...options })).rejects.toThrow(message);
});

test('a bounded fit that makes a kept mode unstable says so', async () => {
  const { warnings, view } = await place(cantilever(10), { ...dampLowestModes(0.1), maxGain: 11 });
  for (const text of [warnings[0], view.summary]) expect(text).toMatch(/unstable, through the mode at 299\d rad/);
});
