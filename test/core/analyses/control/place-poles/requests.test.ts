import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { suggestOptions } from '../../../../../src-core/analyses/study';
import { createRandom } from '../../../../../src-core/base/random';
import * as complex from '../../../../../src-core/linalg/complex';
import * as complexMatrix from '../../../../../src-core/linalg/complex-matrix';
import { eigen, eigenvalues } from '../../../../../src-core/linalg/eigen';
import { solve } from '../../../../../src-core/linalg/lu';
import { diagonalMatrix, frobeniusNorm, scale, shift, subtract } from '../../../../../src-core/linalg/matrix';
import { multiply } from '../../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { indices } from '../../../../../src-core/linalg/vector';
import { parseModel } from '../../../../../src-core/models/model';
import { standardForm } from '../../../../../src-core/models/system';
import {
  expectChecksPass,
  expectClose,
  expectSameSet,
  randoms,
  randomSystem,
  sizes,
  study,
} from '../../../../support/numeric';
import { chain, pair, randomPoles } from '../../../../support/placement';

const place = (model, options) => study('place-poles', { kind: 'state-space', ...model }, options);

describe('moving some poles', () => {
  test.each(['auto', 'quasi-newton', 'power-sor', 'staircase'])(
    '%s keeps the others and their shapes',
    async (method) => {
      await fc.assert(
        fc.asyncProperty(randoms, sizes(4, 12), sizes(1, 3), async (random, n, m) => {
          const [A, B] = [randomMatrix(random, n), randomMatrix(random, n, m)];
          const { values, vectors } = eigen(A);
          const count = values[2].im > 0 ? 2 : 3;
          const poles = randomPoles(random, count);
          const { fields, derivedModels } = await place({ A, B }, { poles, move: values.slice(0, count), method });
          expectSameSet(eigenvalues(derivedModels[0].model.A), [...poles, ...values.slice(count)], 1e-7);
          const leak = complexMatrix.multiply(fields.gain, complexMatrix.block(vectors, 0, n, count));
          expect(complexMatrix.frobeniusNorm(leak)).toBeLessThan(1e-11 * fields.gainNorm);
        }),
        { numRuns: 10 },
      );
    },
  );

  test('without "move" the least stable go: by real part, or by modulus if sampled', async () => {
    const model = { A: diagonalMatrix([0.5, -2, 0.1]), B: [[1], [1], [1]] };
    expectSameSet((await place(model, { poles: [0] })).fields.keptPoles, [complex.of(-2), complex.of(0.1)]);
    const sampled = await place({ ...model, dt: 0.1 }, { poles: [0] });
    expectSameSet(sampled.fields.keptPoles, [complex.of(0.5), complex.of(0.1)]);
    expect(sampled.derivedModels[0].model.dt).toBe(0.1);
  });

  test('of two equal poles, the one that the input reaches moves', async () => {
    const { fields } = await place({ A: diagonalMatrix([1, 1, -3]), B: [[1], [1], [1]] }, { poles: [-5], move: [1] });
    expectSameSet(
      fields.poles,
      [-5, 1, -3].map((re) => complex.of(re)),
    );
    expect(fields.uncontrollablePoles.length).toBe(1);
  });

  test('a mode whose node is at the actuator is passed over, however long the staircase', async () => {
    const { model, pole, damp } = chain(61, [30]);
    const { fields } = await study('place-poles', model, { poles: damp([1, 3], 0.01).poles });
    expect(fields.poleError).toBeLessThan(1e-10);
    expect(Math.min(...fields.keptPoles.map((kept) => complex.distance(kept, pole(2))))).toBeLessThan(1e-12);
    await expect(study('place-poles', model, damp([2], 0.01))).rejects.toThrow(/not controllable/);
  });

  test('a repeated pole is reported with the eigenvectors that were chosen', async () => {
    const model = {
      A: diagonalMatrix([1, 2, -30]),
      B: [
        [1, 1],
        [1, -1],
        [0.01, 0.02],
      ],
    };
    expect((await place(model, { poles: [-1, -1] })).fields.conditionNumber).toBeLessThan(1.1);
  });
});

test('a full list may hold the uncontrollable poles', async () => {
  const model = {
    A: [
      [1, 1],
      [0, -2],
    ],
    B: [[1], [0]],
  };
  const { fields } = await place(model, { poles: [-2, -7] });
  expect(fields).toMatchObject({ keptPoles: [], uncontrollablePoles: [complex.of(-2)], blockSizes: [1] });
  expect(fields.poleError).toBeLessThan(1e-14);
  expect((await place({ ...model, B: [[0], [0]] }, { poles: [-2, 1] })).fields.gainNorm).toBe(0);
});

test('an observer for a descriptor model gives E⁻¹(A - LC) the poles', async () => {
  const random = createRandom(7);
  const { A, B, C, D } = randomSystem(random, 5, 1, 2);
  const [E, poles] = [shift(scale(randomMatrix(random, 5), 0.2), 1), randomPoles(random, 5)];
  const { fields, derivedModels } = await place({ A, B, C, D, E }, { poles, observer: true });
  expectSameSet(eigenvalues(solve(E, subtract(A, multiply(fields.gain, C)))), poles);
  expectSameSet(eigenvalues(standardForm(parseModel(derivedModels[0].model)).A), poles);
});

test('the closed loop feeds back through D too', async () => {
  const { derivedModels, view } = await place({ A: [[1]], B: [[2]], C: [[1]], D: [[3]] }, { poles: [-3] });
  expectClose(derivedModels[0].model.C, diagonalMatrix([-5]));
  const [map] = view.figures;
  expect(map.id).toBe('pole-map');
  expect(map.panels[0].series.find(({ name }) => name === 'Wanted').x).toEqual([-3]);
});

test('redundant inputs in wild units still place the poles', async () => {
  const random = createRandom(8);
  const B = multiply(randomMatrix(random, 5, 2), randomMatrix(random, 2, 4), diagonalMatrix([1e9, 1, 1e-9, 0]));
  const { fields } = await place({ A: randomMatrix(random, 5), B }, { poles: randomPoles(random, 5) });
  expect(fields.blockSizes).toEqual([2, 2, 1]);
  expect(fields.poleError).toBeLessThan(1e-10);
});

describe('refusals', () => {
  const oscillator = {
    A: [
      [0, 1, 0],
      [-4, 0, 0],
      [0, 0, -1],
    ],
    B: [[0], [1], [0]],
    C: [[0, 0, 1]],
  };
  const twoInputs = {
    ...oscillator,
    B: [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
  };
  test.each([
    [oscillator, { poles: [complex.of(-1, 1), complex.of(-1, -2)] }, /conjugate/],
    [oscillator, { poles: [-1] }, /splits the conjugate pair 0 ± 2i/],
    [oscillator, { poles: [-1, -2, -3, -4] }, /Too many/],
    [oscillator, { poles: [] }, /at least one pole/],
    [oscillator, { poles: [-1, -2], move: [-1] }, /equally long/],
    [oscillator, { poles: [-1, -2], move: pair(0, 2.1) }, /no open-loop pole. The nearest is .*2i/],
    [oscillator, { poles: [-2, -3], move: [-1, -1] }, /another entry names/],
    [oscillator, { poles: [-5], move: [-1] }, /-1 is not controllable/],
    [oscillator, { poles: [-2, -3, -4] }, /-1 is not controllable/],
    [oscillator, { poles: [-2, -3], observer: true }, /0 ± 2i is not observable/],
    [oscillator, { poles: [-2, -2], method: 'quasi-newton' }, /repeated/],
    [twoInputs, { poles: [-2, -2, -2], method: 'power-sor' }, /repeated/],
    [twoInputs, { poles: [-2, -3, -4], method: 'hessenberg' }, /single input/],
    [twoInputs, { poles: [-2, ...pair(-1, 1)], weights: [1, 2, 3] }, /equal weights/],
    [twoInputs, { poles: [-2, -3, -4], weights: [1, 0, 3] }, /positive/],
    [twoInputs, { poles: [-2, -3, -4], startVectors: [[1]] }, /must be 3 × 3/],
    [twoInputs, { poles: [-2, -3, -4], method: 'power-sor', pairWeights: diagonalMatrix([1, 1, 1]) }, /positive/],
    [{ ...oscillator, E: diagonalMatrix([1, 1, 0]) }, { poles: [-1] }, /singular/],
    [{ A: [[1]] }, { poles: [-1] }, /no inputs/],
    [{ A: [[1]], B: [[1]] }, { poles: [-1], observer: true }, /no outputs/],
  ])('request %#', async (model, options, message) => {
    await expect(place(model, options)).rejects.toMatchObject({
      name: 'Refusal',
      message: expect.stringMatching(message),
    });
  });

  test('the rank tolerance decides what counts as reached', async () => {
    const model = {
      A: [
        [-1, 0],
        [1e-6, -2],
      ],
      B: [[1], [0]],
    };
    expect((await place(model, { poles: [-3, -4] })).fields.blockSizes).toEqual([1, 1]);
    await expect(place(model, { poles: [-3, -4], rankTolerance: 1e-4 })).rejects.toThrow(/not controllable/);
  });
});

describe('the suggestion', () => {
  const runSuggested = async (model) =>
    study('place-poles', model, await suggestOptions('place-poles', parseModel(model)));

  test('gives the lowest mode within reach 10 % damping', async () => {
    const { model, pole } = chain(5, [2]);
    const [moved] = (await runSuggested(model)).fields.poles;
    expect(complex.abs(moved)).toBeCloseTo(complex.abs(pole(1)), 6);
    expect(-moved.re / complex.abs(moved)).toBeCloseTo(0.1, 6);
  });

  test('stabilises a double integrator and a pendulum', async () => {
    for (const stiffness of [0, 9]) {
      const { fields } = await runSuggested({
        kind: 'state-space',
        A: [
          [0, 1],
          [stiffness, 0],
        ],
        B: [[0], [1]],
      });
      expect(fields.poles.every(({ re }) => re < 0)).toBe(true);
      expect(frobeniusNorm(fields.gain)).toBeGreaterThan(0);
    }
  });

  test('runs on random plants, sampled or not', async () => {
    for (const seed of indices(12)) {
      const system = randomSystem(
        createRandom(seed),
        1 + (seed % 6),
        1 + (seed % 2),
        1,
        seed % 3 === 0 ? 0.1 : undefined,
      );
      expectChecksPass(await runSuggested({ kind: 'state-space', ...system }));
    }
  });
});
