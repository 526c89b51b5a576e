import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { suggestOptions } from '../../../../src-core/analyses/study';
import { createRandom } from '../../../../src-core/base/random';
import { eigenvalues } from '../../../../src-core/linalg/eigen';
import { solve } from '../../../../src-core/linalg/lu';
import { diagonalMatrix, frobeniusNorm, fromRows, shift, subtract, toRows } from '../../../../src-core/linalg/matrix';
import { multiply } from '../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { parseModel } from '../../../../src-core/models/model';
import { expectChecksPass, expectSameSet, randoms, randomSystem, study } from '../../../support/numeric';
import { pointError, system } from '../../../support/polynomials';

describe('equilibria', () => {
  const verdicts = async (model) =>
    (await study('equilibria', model)).fields.equilibria.map(({ stability }) => stability);
  const lorenz = (r) => system('xyz', ['10*(y - x)', 'x*(r - z) - y', 'x*y - 8/3*z'], { r });

  test("Lorenz's model, through its pitchfork and its Hopf bifurcation at r = 470/19", async () => {
    expect(await verdicts(lorenz(0.5))).toEqual(['stable']);
    expect(await verdicts(lorenz(1))).toEqual(['inconclusive']);
    expect(await verdicts(lorenz(24.7))).toEqual(['stable', 'unstable', 'stable']);
    const { fields } = await study('equilibria', lorenz(28));
    const a = Math.sqrt(72);
    expect(
      pointError(
        fields.equilibria.map(({ state }) => state),
        [
          [0, 0, 0],
          [a, a, 27],
          [-a, -a, 27],
        ],
      ),
    ).toBeLessThan(1e-14);
    expect(fields.equilibria.map(({ stability }) => stability)).toEqual(Array(3).fill('unstable'));
  });

  test('an undamped double well, with its linearisations', async () => {
    const { fields, derivedModels } = await study('equilibria', system('xv', ['v', 'x - x^3']));
    expect(fields.equilibria.map(({ stability }) => stability)).toEqual(['inconclusive', 'unstable', 'inconclusive']);
    expect(toRows(derivedModels[1].model.A)).toEqual([
      [0, 1],
      [1, 0],
    ]);
  });

  test('one variable, and none at rest', async () => {
    expect(await verdicts(system('x', ['x*(1 - x)']))).toEqual(['unstable', 'stable']);
    expect(await verdicts(system('xy', ['1', 'x*y']))).toEqual([]);
  });

  test('rates must be real, and one for each variable', async () => {
    await expect(verdicts(system('x', ['x', 'x^2']))).rejects.toThrow(/Each variable needs one equation/);
    await expect(verdicts(system('x', ['i*x']))).rejects.toThrow(/must be real/);
  });
});

describe('output-feedback', () => {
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
});
