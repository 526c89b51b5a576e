import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom } from '../../../../../src-core/base/random';
import * as complex from '../../../../../src-core/linalg/complex';
import * as z from '../../../../../src-core/linalg/complex-matrix';
import { eigenvalues } from '../../../../../src-core/linalg/eigen';
import { maximum, minimum } from '../../../../../src-core/linalg/vector';
import { bandedDissipative, randomDissipative } from '../../../../support/dissipative';
import { expectChecksPass, expectClose, expectRelative, randoms, sizes, study } from '../../../../support/numeric';

const radius = (model, options = {}) => study('stability-radius', model, options);

function perturbedPoles(model, name, delta, share, C = model.C) {
  const { J, R, Q } = { ...model, [name]: z.add(model[name], z.multiply(model.B, delta, C), share) };
  return eigenvalues(z.multiply(z.subtract(J, R), Q));
}

test.each([
  ['R', 'unstructured'],
  ['J', 'unstructured'],
  ['Q', 'unstructured'],
  ['R', 'hermitian'],
])('a change of %s (%s) by the radius puts a pole on the axis, and a smaller one does not', (perturb, structure) =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(3, 8), sizes(1, 3), fc.boolean(), async (random, n, ports, isComplex) => {
      const model = randomDissipative(random, n, ports, isComplex);
      const outcome = await radius(model, { perturb, structure });
      const { perturbation, frequency, certified } = outcome.fields;
      const C = structure === 'hermitian' ? z.adjoint(model.B) : model.C;
      expect(certified).toBe(true);
      expect(
        minimum(
          perturbedPoles(model, perturb, perturbation, 1, C).map((pole) =>
            complex.distance(pole, complex.of(0, frequency)),
          ),
        ),
      ).toBeLessThan(1e-6);
      expect(maximum(perturbedPoles(model, perturb, perturbation, 0.999, C).map(({ re }) => re))).toBeLessThan(0);
      if (structure === 'hermitian') expectClose(z.adjoint(perturbation), perturbation);
      expectChecksPass(outcome);
      // These subspaces are the whole space, so nothing can hide from them.
      for (const method of ['subspace', 'two-sided'])
        expectRelative(
          (await radius(model, { perturb, structure, method })).fields.radius,
          outcome.fields.radius,
          1e-6,
        );
    }),
    { numRuns: 8 },
  ),
);

test("an oscillator's radius is its damping", async () => {
  const { fields } = await radius(
    { kind: 'second-order', M: [[2]], K: [[8e6]], C: [[0.3]], B: [[1]] },
    { structure: 'hermitian' },
  );
  expect(fields).toMatchObject({ radius: expect.closeTo(0.3, 9), frequency: expect.closeTo(2000, 6) });
});

// With the seed 3 the least distance lies where it jumps to infinity.
test.each([1, 3])('Algorithm 3 finds the Hermitian radius that the level sets certify (seed %d)', async (seed) => {
  const model = randomDissipative(createRandom(seed), 8, 2);
  const [certified, supported] = [
    await radius(model, { structure: 'hermitian' }),
    await radius(model, { structure: 'hermitian', method: 'support', interval: [0, 20], curvature: -5 }),
  ];
  expectRelative(supported.fields.radius, certified.fields.radius, 1e-5);
  [certified, supported].forEach(expectChecksPass);
  expect(supported.warnings.join()).toMatch(/upper bound/);
});

test('the subspace method finds the radius of a sparse model in a fraction of its order', async () => {
  const model = bandedDissipative(createRandom(), 150);
  const [large, dense] = [await radius(model, { method: 'subspace' }), await radius(model)];
  expectRelative(large.fields.radius, dense.fields.radius, 1e-6);
  expect(large.fields.subspaceDimension).toBeLessThan(100);
});

const oscillator = {
  kind: 'dissipative-hamiltonian',
  J: [
    [0, 1],
    [-1, 0],
  ],
  R: [
    [1, 0],
    [0, 0],
  ],
  Q: [
    [1, 0],
    [0, 1],
  ],
};

test.each([
  [
    {
      J: [
        [0, 1],
        [1, 0],
      ],
    },
    /skew/,
  ],
  [
    {
      Q: [
        [1, 0],
        [0, -1],
      ],
    },
    /positive definite/,
  ],
  [
    {
      R: [
        [1, 0],
        [0, -0.1],
      ],
    },
    /semidefinite/,
  ],
  [
    {
      R: [
        [1, 1],
        [0, 1],
      ],
    },
    /symmetric/,
  ],
  [
    {
      R: [
        [0, 0],
        [0, 0],
      ],
    },
    /undamped/,
  ],
])('refuses %j', (change, message) => expect(radius({ ...oscillator, ...change })).rejects.toThrow(message));
