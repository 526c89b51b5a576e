import { expect, test } from 'vitest';
import { createRandom } from '../../../../../src-core/base/random';
import * as complex from '../../../../../src-core/linalg/complex';
import { sparseCombination } from '../../../../../src-core/linalg/operations';
import * as sparse from '../../../../../src-core/linalg/sparse/matrix';
import { indices, vectorOf } from '../../../../../src-core/linalg/vector';
import { structure } from '../../../../support/dynamics';
import { expectChecksPass, expectRelative, expectSameSet, study } from '../../../../support/numeric';
import { mesh } from '../../../../support/sparse';

const twice = (A) =>
  sparse.fromBlocks([
    [A, null],
    [null, A],
  ]);
const fixed = mesh(7, 2, { random: createRandom() });
const free = mesh(6, 2, { random: createRandom(), free: true });
const [K, M] = [twice(free.K), twice(free.M)];

const negated = (A) => sparseCombination([-1, A]);

const rotations = sparse.assemble(80, 80, (put) =>
  indices(40).forEach((k) => {
    const z = complex.polar(0.99 - 0.02 * (k % 7), 0.07 * (k + 1));
    [
      [0, 0, z.re],
      [0, 1, z.im],
      [1, 0, -z.im],
      [1, 1, z.re],
    ].forEach(([i, j, value]) => put(2 * k + i, 2 * k + j, value));
  }),
);

test.each([
  ['two free bodies', structure({ K, M })],
  ['free bodies with damping like K', structure({ K, M, C: sparseCombination([1e-3, K]) })],
  ['free bodies with damping like M', structure({ K, M, C: sparseCombination([0.3, M]) })],
  [
    'a mass that no spring holds',
    structure({
      K: sparse.fromBlocks([
        [fixed.K, null],
        [null, sparse.empty(1)],
      ]),
      M: sparse.identity(50),
      C: sparse.diagonalMatrix(vectorOf(50, (i) => (i < 3 ? 0.1 : 0))),
    }),
  ],
  ['a buckled structure', structure({ K: sparseCombination([1, fixed.K], [-300, fixed.M]), M: fixed.M })],
  ['a negative mass', structure({ K: fixed.K, M: sparse.diagonalMatrix(vectorOf(49, (i) => (i === 5 ? -30 : 1))) })],
  ['double real poles', { kind: 'state-space', A: negated(twice(fixed.K)), E: twice(fixed.M) }],
  ['a sampled model', { kind: 'state-space', A: rotations, dt: 0.1 }],
  ['a transfer function', { kind: 'transfer-function', num: [1], den: [1, 3, 7, 5] }],
])('agree with the dense method for %s', async (_, model) => {
  const [dense, iterated] = await Promise.all(
    ['dense', 'shift-invert'].map((method) => study('modes', model, { count: 10, method })),
  );
  expect(iterated.fields.method).toBe('shift-invert');
  expect(iterated.fields.rigidBodyModes).toBe(dense.fields.rigidBodyModes);
  // Of two real poles with opposite signs, either may come first.
  const unsigned = ({ fields }) => fields.poles.map(({ re, im }) => complex.of(Math.abs(re), im));
  expectSameSet(unsigned(iterated), unsigned(dense), 1e-8);
  expectChecksPass(iterated);
});

test('shift-invert is chosen for a large solid mesh, and vouches that none was missed', async () => {
  const solid = mesh(17, 3, { random: createRandom() });
  const outcome = await study('modes', structure({ K: solid.K, M: solid.M }), { count: 17 });
  outcome.fields.naturalFrequencies.forEach((frequency, k) =>
    expectRelative(frequency ** 2, solid.eigenvalues[k], 1e-11),
  );
  expect(outcome.checks.map(({ name }) => name)).toContain('Missed modes');
  expectChecksPass(outcome);
});

test('shift-invert refuses a mechanism without mass, and a large model without a count', async () => {
  const massless = sparse.fromBlocks([
    [free.M, null],
    [null, sparse.empty(36)],
  ]);
  await expect(study('modes', structure({ K, M: massless }), { count: 3, method: 'shift-invert' })).rejects.toThrow(
    /singular/,
  );
  const large = mesh(600, 1);
  await expect(study('modes', structure({ K: large.K, M: large.M }), { method: 'shift-invert' })).rejects.toThrow(
    /count/,
  );
});
