import fc from 'fast-check';
import { expect, test } from 'vitest';
import { suggestOptions } from '../../../../src-core/analyses/study';
import { createRandom } from '../../../../src-core/base/random';
import { eigenvalues } from '../../../../src-core/linalg/eigen';
import { solve } from '../../../../src-core/linalg/lu';
import { diagonalMatrix, frobeniusNorm, fromRows, scale, shift, subtract } from '../../../../src-core/linalg/matrix';
import { multiply } from '../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { parseModel } from '../../../../src-core/models/model';
import { expectChecksPass, expectSameSet, randoms, randomSystem, study } from '../../../support/numeric';

const place = (plant, poles) => study('output-feedback', { kind: 'state-space', ...plant }, { poles });

test.each([
  [1, 3, 1],
  [3, 1, 1],
  [2, 2, 2],
  [3, 2, 5],
  [2, 4, 14],
])('a %i × %i gain is among the %i that give its poles', (m, p, count) =>
  fc.assert(
    fc.asyncProperty(randoms, async (random) => {
      const plant = randomSystem(random, m * p, m, p);
      const K = randomMatrix(random, m, p);
      const poles = eigenvalues(
        subtract(plant.A, multiply(plant.B, K, solve(shift(multiply(plant.D, K), 1), plant.C))),
      );
      const { fields, derivedModels } = await place(plant, poles);
      expect(fields.complexCount).toBe(count);
      const misses = fields.gains.map((gain) => frobeniusNorm(subtract(gain, K)));
      expect(Math.min(...misses)).toBeLessThan(1e-6);
      expectSameSet(eigenvalues(derivedModels[misses.indexOf(Math.min(...misses))].model.A), poles, 1e-6);
    }),
    { numRuns: 3, seed: 1 },
  ),
);

test('the suggested poles run', async () => {
  const plant = randomSystem(createRandom(1), 3, 1, 3, 0.1);
  const { poles } = await suggestOptions('output-feedback', parseModel({ kind: 'state-space', ...plant }));
  expectChecksPass(await place(plant, poles));
});

const hidden = { A: diagonalMatrix([-1, -2]), B: fromRows([[1], [0]]), C: diagonalMatrix([1, 1]) };
test.each([
  [randomSystem(createRandom(1), 3, 1, 2), [-1, -2, -3], /too few gains/],
  [randomSystem(createRandom(1), 3, 2, 2), [-1, -2, -3], /infinitely many gains/],
  [hidden, [-1], /number of poles/],
  [hidden, { re: [-1, -1], im: [1, 2] }, /conjugate/],
  [hidden, [-3, -4], /uncontrollable or unobservable/],
  [hidden, [-3, -2], /uncontrollable or unobservable/],
])('refusal %#', (plant, poles, message) => expect(place(plant, poles)).rejects.toThrow(message));

test('output feedback finds the same gains after quick sampling', async () => {
  const plant = randomSystem(createRandom(1), 6, 2, 3);
  const poles = [-1, -1.5, -2, -2.5, -3, -3.5];
  const dt = 1e-4;
  const sampled = { ...plant, A: shift(scale(plant.A, dt), 1), B: scale(plant.B, dt), dt };
  const slow = await study('output-feedback', { kind: 'state-space', ...plant }, { poles });
  const quick = await study(
    'output-feedback',
    { kind: 'state-space', ...sampled },
    { poles: poles.map((s) => 1 + s * dt) },
  );
  expect(quick.fields.gains).toHaveLength(slow.fields.gains.length);
  slow.fields.gains.forEach((K, k) =>
    expect(frobeniusNorm(subtract(quick.fields.gains[k], K))).toBeLessThan(1e-6 * frobeniusNorm(K)),
  );
  expectChecksPass(quick);
});
