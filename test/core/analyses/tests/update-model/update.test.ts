import fc from 'fast-check';
import { expect, test } from 'vitest';
import { suggestOptions } from '../../../../../src-core/analyses/study';
import * as m from '../../../../../src-core/linalg/matrix';
import { combination } from '../../../../../src-core/linalg/operations';
import { lowestModes } from '../../../../../src-core/linalg/sparse/lowest-modes';
import { identity } from '../../../../../src-core/linalg/sparse/matrix';
import { indices } from '../../../../../src-core/linalg/vector';
import { parseModel } from '../../../../../src-core/models/model';
import { chainMatrix, membrane, modesOfChain, shearMatrix } from '../../../../support/inverse';
import { expectChecksPass, expectRelative, randoms, sizes, study } from '../../../../support/numeric';

const masses = [3, 3, 2, 1];
const frame = { kind: 'second-order', M: m.diagonalMatrix(masses), K: shearMatrix([900, 800, 700, 500]) };
const tested = (places) => modesOfChain(shearMatrix([720, 800, 700, 500]), masses, places, 1e-3);

test('own sensors and pairs reach the update through the paired modes', async () => {
  const whole = tested([0, 1, 2]);
  const test = {
    ...whole,
    masses: undefined,
    shapes: m.scaleSides([-1, 1, 1], m.select(whole.shapes, [3, 0, 1], null), null),
  };
  const sensors = [
    { sensor: '1', coordinate: '4', factor: -1 },
    { sensor: '2', coordinate: '1' },
    { sensor: '3', coordinate: '2' },
  ];
  const pairs = [{ testMode: 2 }, { testMode: 3, modelMode: 4 }];
  const { json, derivedModels } = await study('correlate', frame, { test, sensors, pairs });
  expect(json.pairedMac[0]).toBeGreaterThan(0.99);
  const updated = await study('update-model', frame, { test: derivedModels[0].model });
  expect(updated.json.modes).toEqual([0, 3]);
  expect(updated.checks.at(-1).verdict).toBe('warn');
});

test('the proposed springs find the soft storey, and the updated model has the measured poles', async () => {
  const test = tested([0, 1, 2, 3]);
  const outcome = await study('update-model', frame, {
    ...(await suggestOptions('update-model', parseModel(frame))),
    test,
  });
  expect(outcome.view.summary).toMatch(/ground to x1 is 20.0 % softer; the others are unchanged/);
  expectChecksPass(outcome);
  const { json } = await study('modes', outcome.derivedModels[0].model);
  test.eigenvalues.forEach(({ re }) =>
    expect(Math.min(...json.poles.re.map((value) => Math.abs(value - re)))).toBeLessThan(1e-8),
  );
});

test('changed springs are recovered at any scale, also in a free chain', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(5, 9), fc.constantFrom(1e-12, 1, 1e12), async (random, n, size) => {
      const links = indices(n - 1).map((k) => size * (2 + k + random.uniform()));
      const [p, none, ones] = [
        [0.1 * random.uniform(), -0.1 * random.uniform()],
        indices(n).map(() => 0),
        indices(n).map(() => 1),
      ];
      const modes = indices(n).slice(1);
      const truth = modesOfChain(
        chainMatrix(
          links.map((k, j) => k * (1 + (p[j] ?? 0))),
          none,
        ),
        ones,
        modes,
        0,
      );
      const model = { kind: 'second-order', M: m.identity(n), K: chainMatrix(links, none) };
      const options = {
        springs: [
          { from: '1', to: '2' },
          { from: '3', to: '2' },
        ],
        frequencies: truth.eigenvalues.map(({ im }) => im),
      };
      const { json } = await study('update-model', model, { ...options, modes });
      p.forEach((value, j) => expect(json.parameters[j]).toBeCloseTo(value, 6));
      await expect(study('update-model', model, options)).rejects.toThrow(/rigid-body/);
    }),
  ));

test('a bound holds its parameter, with a warning', async () => {
  const options = { test: tested([0, 1]), springs: [{ from: '1' }], lower: [-0.1], upper: ['Infinity'] };
  const { json } = await study('update-model', frame, options);
  expect([json.parameters, json.atBound]).toEqual([[-0.1], [0]]);
  expect(json.warnings[0]).toMatch(/bound/);
});

test('a large model stays sparse', async () => {
  const { K, stiffnesses } = membrane(40, 15, 3);
  const [M, p] = [identity(600), [-0.15, 0.05, 0.1]];
  const { values, vectors } = lowestModes(combination([1, K], ...stiffnesses.map((part, j) => [p[j], part])), M, 6);
  const eigenvalues = Array.from(values, (value) => ({ re: -0.6 * Math.sqrt(value), im: 0.8 * Math.sqrt(value) }));
  const test = { kind: 'modal-data', eigenvalues, shapes: vectors };
  const { json, derivedModels } = await study('update-model', { kind: 'second-order', M, K }, { stiffnesses, test });
  p.forEach((value, j) => expectRelative(json.parameters[j], value, 1e-6));
  expect(derivedModels[0].model.C.values.length).toBe(K.values.length);
});

test.each([
  [{}, { frequencies: [1], lower: [1], upper: [0] }, /bound/],
  [{}, { frequencies: [1, 2, 3, 4, 5] }, /more frequencies/],
  [{}, { springs: [{ from: '1', to: '3' }] }, /no spring/],
  [{}, { springs: [{ from: 'roof' }] }, /no coordinate "roof"/],
  [{ M: m.diagonalMatrix([1, 0, 1, 1]) }, {}, /positive definite/],
  [{ K: m.matrixOf(4, 4, (i) => i) }, {}, /symmetric/],
])('refuses input %#', (change, options, cause) =>
  expect(study('update-model', { ...frame, ...change }, options)).rejects.toThrow(cause),
);

test.each(['correlate', 'update-model'])(
  '%s without measurements claims no agreement with a test',
  async (analysis) => {
    const { checks, warnings, view } = await study(analysis, frame);
    expect(warnings).toHaveLength(1);
    expect(checks.map(({ name }) => name).join()).not.toMatch(/Frequency error|Unlikeness|Pairing/);
    expect(view.summary).toMatch(/^Nothing was measured/);
    expect(JSON.stringify([view.values, view.figures, view.tables])).not.toMatch(/Measured|Test mode|Error/);
  },
);
