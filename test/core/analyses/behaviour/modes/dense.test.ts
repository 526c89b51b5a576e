import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as m from '../../../../../src-core/linalg/matrix';
import { combination } from '../../../../../src-core/linalg/operations';
import { timesTranspose } from '../../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { identity, toDense } from '../../../../../src-core/linalg/sparse/matrix';
import { asStates, links } from '../../../../support/dynamics';
import { expectChecksPass, expectRelative, expectSameSet, randoms, sizes, study } from '../../../../support/numeric';
import { chainStiffness, ss, tf } from '../../../../support/systems';

const drifting = m.fromRows([
  [-0.3, 0.1, 0.2],
  [0.1, -0.8, 0.7],
  [0.2, 0.7, -0.9],
]);

test.each([0, 1e-3])(
  'a free chain with damping %d K has one rigid-body mode and its known frequencies',
  async (beta) => {
    const [n, K] = [9, chainStiffness(9, 400, true)];
    const outcome = await study('modes', { kind: 'second-order', M: identity(n), K, C: combination([beta, K]) });
    expect(outcome.fields.rigidBodyModes).toBe(1);
    outcome.fields.naturalFrequencies.forEach((w, k) =>
      expectRelative(w, 40 * Math.sin((k * Math.PI) / (2 * n)), 1e-11),
    );
    expectChecksPass(outcome);
  },
);

test('a free chain in descriptor form keeps both its poles at exactly 0, in any units', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(2, 6), async (random, n) => {
      const K = toDense(chainStiffness(n, 2 ** Math.round(8 * random.normal()), true));
      const mass = 10 ** (4 * random.normal());
      const masses = Array.from({ length: n }, () => mass * 10 ** (random.normal() / 2));
      const dampingTime = 2 ** Math.round(Math.log2(0.02 * Math.sqrt(mass / K.data[0])));
      const A = m.zeros(2 * n, 2 * n);
      m.setBlock(A, 0, n, m.identity(n));
      m.setBlock(A, n, 0, m.scale(K, -1));
      m.setBlock(A, n, n, m.scale(K, -dampingTime));
      const E = m.diagonalMatrix([...masses.map(() => 1), ...masses]);
      const outcome = await study('modes', { kind: 'state-space', A, E });
      expect([...outcome.fields.naturalFrequencies.subarray(0, 2)]).toEqual([0, 0]);
      expectChecksPass(outcome);
    }),
  ));

test('random structures, damped or not, in any units and with massless coordinates, pass their checks', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(2, 12), fc.boolean(), fc.boolean(), async (random, n, damped, massless) => {
      const units = Float64Array.from({ length: n }, () => 10 ** (4 * random.normal()));
      const definite = () => ((F) => m.shift(timesTranspose(F, F), 0.1))(randomMatrix(random, n));
      const inertial = units.map((unit, i) => (massless && i === 0 ? 0 : unit));
      const [M, K, C] = [
        m.scaleSides(inertial, definite(), inertial),
        m.scaleSides(units, m.scale(definite(), 1e6), units),
        m.scaleSides(inertial, randomMatrix(random, n), inertial),
      ];
      const outcome = await study('modes', { kind: 'second-order', M, K, C: damped ? C : undefined });
      expect(outcome.fields.poles).toHaveLength(n - Number(massless));
      expectChecksPass(outcome);
    }),
  ));

test('frequencies twelve decades apart keep their digits', async () => {
  const { fields } = await study('modes', {
    kind: 'second-order',
    M: m.diagonalMatrix([1, 1, 1e-24]),
    K: m.diagonalMatrix([1, 4, 1]),
  });
  [1, 2, 1e12].forEach((w, k) => expectRelative(fields.naturalFrequencies[k], w, 1e-12));
});

test('a negative stiffness is reported as unstable', async () => {
  const { fields, warnings } = await study('modes', { kind: 'second-order', M: [[1]], K: [[-4]] });
  expectSameSet(fields.poles, [
    { re: -2, im: 0 },
    { re: 2, im: 0 },
  ]);
  expect(warnings.join()).toMatch(/unstable/);
});

test('an integrator in any basis has the pole 0, not a damping of ±100 %', async () => {
  const { fields } = await study(
    'modes',
    ss({
      A: [
        [-0.3, 0.1, 0.2],
        [0.7, -1.1, 0.4],
        [0.3, 0.6, -0.9],
      ],
    }),
  );
  expect([fields.naturalFrequencies[0], fields.dampingRatios[0]]).toEqual([0, 0]);
});

test('a negative sampled pole has a frequency and a damping', async () => {
  const { fields } = await study('modes', tf([1], [1, 0.2], 1));
  expectRelative(fields.naturalFrequencies[0], 3.529858, 1e-6);
  expectRelative(fields.dampingRatios[0], 0.45595, 1e-6);
});

test('infinite eigenvalues of index 2 are dropped, and a singular pencil is refused', async () => {
  const E = [
    [0, 1, 0],
    [0, 0, 0],
    [0, 0, 1],
  ];
  expectSameSet((await study('modes', ss({ A: m.diagonalMatrix([1, 1, -3]), E }))).fields.poles, [{ re: -3, im: 0 }]);
  await expect(
    study(
      'modes',
      ss({
        A: [
          [1, 1],
          [1, 1],
        ],
        E: [
          [1, 1],
          [1, 1],
        ],
      }),
    ),
  ).rejects.toThrow(/singular/);
});

test('a model too large for the dense method is refused with the way out', async () => {
  await expect(study('modes', ss({ A: identity(100_000) }))).rejects.toThrow(/100000.*2500.*count/);
  await expect(study('norms', ss({ A: identity(100_000) }))).rejects.toThrow(/100000.*2500.*Reduce it first/);
});

test.each([
  ['a sampled transfer function', { kind: 'transfer-function', num: [1], den: [1, -2.2, 1.55, -0.35], dt: 0.1 }],
  ['a transfer matrix', { kind: 'transfer-function', num: [[[1], [1, 3]]], den: [1, 0.7, 0.1, 0] }],
  ['a descriptor model', { kind: 'state-space', A: drifting, E: m.diagonalMatrix([1, 3, 7]) }],
  ['a long sparse chain', { kind: 'state-space', A: combination([-1, chainStiffness(600, 0.3, true)]) }, { count: 2 }],
])('the integrator of %s has no damping', async (_, model, options = {}) => {
  const outcome = await study('modes', model, options);
  expect([outcome.fields.naturalFrequencies[0], outcome.fields.dampingRatios[0]]).toEqual([0, 0]);
  expectChecksPass(outcome);
});

test('a slow pole beside a parasitic one is no integrator', async () => {
  const model = { kind: 'state-space', A: m.diagonalMatrix([-1, -1]), E: m.diagonalMatrix([1, 1e-14]) };
  expectRelative((await study('modes', model)).fields.naturalFrequencies[0], 1, 1e-12);
});

test('a microscopic structure with its mass in E keeps every mode', async () => {
  const M = m.diagonalMatrix([1e-13, 1e-23, 1e-13, 1e-23]);
  const scales = [1, 1e-5, 1, 1e-5];
  const K = m.scaleSides(scales, links([3, 5, 7], 2), scales);
  const structure = { kind: 'second-order', M, K, C: m.scale(K, 1e-9) };
  const wanted = (await study('modes', structure)).fields.naturalFrequencies;
  const got = (await study('modes', asStates(structure))).fields.naturalFrequencies;
  expect([...got].map((frequency, k) => frequency / wanted[k])).toEqual(new Array(4).fill(expect.closeTo(1, 9)));
});
