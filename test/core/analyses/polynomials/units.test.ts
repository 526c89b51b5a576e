import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runStudy } from '../../../../src-core/analyses/study';
import { createRandom } from '../../../../src-core/base/random';
import { frobeniusNorm, scale, shift, subtract } from '../../../../src-core/linalg/matrix';
import { expectChecksPass, randoms, randomSystem, sizes, study } from '../../../support/numeric';
import { denseSystem, system } from '../../../support/polynomials';

/** The same equations with x and y in other units. */
function inUnits(model, a, b) {
  const equations = model.equations.map((text) => text.replace(/[xy]/g, (name) => `(${name}/${name === 'x' ? a : b})`));
  return { ...model, equations };
}

test.each(['svd', 'fast'])('the nullity by %s is the same in any units', (method) =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(4, 8), sizes(4, 8), async (random, a, b) => {
      const model = inUnits(denseSystem(random, 'xy', [2, 3]), 10 ** a, 10 ** b);
      const outcome = await study('macaulay-null-space', model, { method, degree: 4 });
      expect(outcome.fields.nullity).toBe(6);
      expectChecksPass(outcome);
    }),
    { numRuns: 5 },
  ),
);

test('in any units, the checks pass a whole list and miss no dropped solution', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(-9, 9), sizes(-9, 9), async (random, a, b) => {
      const model = inUnits(denseSystem(random, 'xy', [3, 3]), 10 ** a, 10 ** b);
      const outcome = await runStudy({ analysis: 'solve-polynomials', model });
      expectChecksPass(outcome);
      const { solutions, multiplicities, sensitivities } = outcome.fields;
      const short = {
        solutions: solutions.slice(1),
        multiplicities: multiplicities.slice(1),
        sensitivities: sensitivities.slice(1),
      };
      expect(outcome.check(short)).toContainEqual(expect.objectContaining({ name: 'Completeness', verdict: 'warn' }));
    }),
    { numRuns: 8 },
  ));

test('an empty list is vouched for by a whole search alone', async () => {
  const small = await study('solve-polynomials', system('xy', ['x^2 + y^2 + 1', 'x*y - 1']));
  expect(small.checks).toMatchObject([{ name: 'Completeness', verdict: 'pass' }]);
  const large = await study('solve-polynomials', system('x', ['x^100 + 1']));
  expect(large.checks).toEqual([]);
});

test('stability does not depend on the unit of time', async () => {
  for (const rate of [1e-15, 1, 1e15]) {
    const outcome = await study('equilibria', system('x', ['r*x*(1 - x)'], { r: rate }));
    expect(outcome.fields.equilibria.map(({ stability }) => stability)).toEqual(['unstable', 'stable']);
    expectChecksPass(outcome);
  }
});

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
