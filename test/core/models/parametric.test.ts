import { expect, test } from 'vitest';
import { drawModel } from '../../../src-core/figures/model-drawing';
import { toDense } from '../../../src-core/linalg/sparse/matrix';
import { convertModel } from '../../../src-core/models/convert';
import { describeKinds, parseModel } from '../../../src-core/models/model';
import { toJson } from '../../../src-core/values/json';
import { expectRelative, study } from '../../support/numeric';

const template = (kind) => describeKinds().find((known) => known.kind === kind).template;
const frequencies = async (model) => (await study('modes', model)).fields.naturalFrequencies;
const bar = { kind: 'beam', parameters: { L: 2 }, length: 'L', bendingStiffness: 3, massPerLength: 5, elements: 40 };

test('a network assembles its elements by name', () => {
  const { M, K, C, B } = convertModel(
    parseModel({ ...template('network'), parameters: { m: 2, k: 121, ratio: 0.1 } }),
    ['second-order'],
  );
  expect(toJson([M, C, B].map(toDense))).toEqual([
    [
      [2, 0],
      [0, 0.2],
    ],
    [
      [30, -20],
      [-20, 20],
    ],
    [[1], [0]],
  ]);
  expect([...toDense(K).data]).toEqual([131, -10, -10, 10].map((value) => expect.closeTo(value, 10)));
});

test.each([
  ['clamped', 'free', 0, 1.875104],
  ['pinned', 'pinned', 0, Math.PI],
  ['clamped', 'sliding', 0, 2.36502],
  ['free', 'free', 2, 4.730041],
])('a %s and %s beam has its textbook frequency', async (left, right, rigid, root) => {
  const found = await frequencies({ ...bar, left, right });
  expect([...found.slice(0, rigid)]).toEqual(Array(rigid).fill(0));
  expectRelative(found[rigid], (root / 2) ** 2 * Math.sqrt(3 / 5), 2e-6);
});

test("a cantilever's tip deflects by a²(3L - a)/6EI under a force between two nodes", async () => {
  const model = { ...bar, elements: 3, left: 'clamped', right: 'free', forces: [0.9], sensors: ['L'] };
  expectRelative(
    (await study('frequency-response', model, { frequencies: [0] })).fields.response.re[0],
    (0.81 * 5.1) / 18,
    1e-12,
  );
});

test('a tuned ring has the frequencies of its nodal diameters', async () => {
  const found = await frequencies({ kind: 'ring', cells: 6, mass: 2, stiffness: 8, coupling: 2 });
  [0, 1, 1, 2, 2, 3].forEach((diameters, k) =>
    expectRelative(found[k] ** 2, 4 + 4 * Math.sin((Math.PI * diameters) / 6) ** 2, 1e-12),
  );
});

test('matrices take formulas as text, and further terms', () => {
  const given = {
    kind: 'parametric-second-order',
    parameters: { a: 3 },
    M: [
      [1, 0],
      [0, 1],
    ],
    K: '[max(a, 1), -1; -1\t2 * a]',
    terms: [
      {
        to: 'C',
        factor: 'a / 2',
        matrix: [
          [2, 0],
          [0, 0],
        ],
      },
    ],
  };
  expect(toJson(convertModel(parseModel(given), ['second-order']))).toMatchObject({
    K: [
      [3, -1],
      [-1, 6],
    ],
    C: [
      [3, 0],
      [0, 0],
    ],
  });
});

test.each(['network', 'beam', 'ring'])('a %s is drawn with its forces and sensors', (kind) => {
  expect(drawModel(parseModel(template(kind))).panels[0].series.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['Masses', 'Ground', 'Forces', 'Sensors']),
  );
});

test.each([
  [
    'network',
    { springs: [{ from: 'ground', to: 'machin', stiffness: 1 }] },
    'model.springs.0.to',
    /Did you mean "machine"/,
  ],
  ['network', { parameters: { m: -1, k: 1, ratio: 1 } }, 'model.masses.0.mass', /gives -1/],
  ['network', { parameters: { m: 1, ratio: 1 } }, 'model.springs.0.stiffness', /Unknown symbol "k"/],
  ['network', { parameters: { 'a b': 1 } }, 'model.parameters', /cannot name/],
  ['beam', { forces: ['2 * L'] }, 'model.forces.0', /off the beam/],
  ['beam', { massPerLength: '0.5 - x' }, 'model.massPerLength', /at x = 0.525/],
  ['ring', { sensors: [12] }, 'model.sensors', /no cell 12/],
  ['parametric-state-space', { A: 'omega 1; 2, 3' }, 'model.A', /2 entries in row 2 but 1/],
  ['parametric-state-space', { B: [['1 / 0'], [0]] }, 'model.B.0.0', /Infinity/],
])('%s %j is refused', (kind, change, field, message) => {
  expect(() => parseModel({ ...template(kind), ...change })).toThrow(
    expect.objectContaining({ field, message: expect.stringMatching(message) }),
  );
});
