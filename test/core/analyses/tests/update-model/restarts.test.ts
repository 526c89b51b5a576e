import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as m from '../../../../../src-core/linalg/matrix';
import { indices, maxAbs, vectorOf } from '../../../../../src-core/linalg/vector';
import { modesOfChain, shearMatrix } from '../../../../support/inverse';
import { expectChecksPass, randoms, sizes, study } from '../../../../support/numeric';

/** Updates the springs at `places` of a chain, from all frequencies of the chain in which they have these changes. */
function update(masses, storeys, places, changes, options = {}, withShapes = false) {
  const changed = storeys.map((k, i) => k * (1 + (changes[places.indexOf(i)] ?? 0)));
  const test = modesOfChain(shearMatrix(changed), masses, indices(masses.length), 0);
  const model = { kind: 'second-order', M: m.diagonalMatrix(masses), K: shearMatrix(storeys) };
  return study('update-model', model, {
    springs: places.map((i) => ({ from: String(i + 1), to: i > 0 ? String(i) : 'ground' })),
    ...(withShapes ? { test } : { frequencies: test.eigenvalues.map(({ im }) => im) }),
    ...options,
  });
}

const errorOf = ({ fields }, changes) => maxAbs(fields.parameters.map((value, j) => value - changes[j]));

test('a false minimum with a misfit under 1 % is left for the true one', async () => {
  const changes = [-0.1, 0.3, -0.3];
  const chain = [[3, 3, 5, 1], [1000, 2000, 9000, 5000], [1, 2, 3], changes];
  expect(errorOf(await update(...chain, { starts: 1 }), changes)).toBeGreaterThan(0.4);
  const outcome = await update(...chain);
  expect(errorOf(outcome, changes)).toBeLessThan(1e-8);
  expect(outcome.warnings).toEqual([]);
  expectChecksPass(outcome);
});

test('with a frequency to spare, changes of up to 40 % are found without a warning, in any units', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(4, 6), async (random, n) => {
      const draw = (unit) => indices(n).map(() => unit * 10 ** random.uniform());
      const changes = vectorOf(n - 1, () => 0.8 * random.uniform() - 0.4);
      const [mass, stiffness] = [0, 1].map(() => 10 ** (12 * random.uniform() - 6));
      const outcome = await update(draw(mass), draw(stiffness), indices(n).slice(1), changes);
      expect(errorOf(outcome, changes)).toBeLessThan(1e-5);
      expect(outcome.warnings).toEqual([]);
    }),
  ));

/** Two masses with two springs have a twin with the same frequencies: here the springs 3 and 1, or 2 and 1.5. */
const twins = [
  [1, 1],
  [2.8, 1.1],
  [0, 1],
  [3 / 2.8 - 1, 1 / 1.1 - 1],
];

test('a second exact fit is named in a warning, and the fit from the start stays', async () => {
  const outcome = await update(...twins);
  expect(errorOf(outcome, twins[3])).toBeLessThan(1e-8);
  expect(outcome.warnings).toEqual([expect.stringMatching(/Another fit.*36.4 % stiffer.*28.6 % softer/)]);
});

test('measured shapes, or bounds, rule the second fit out', async () => {
  expect((await update(...twins, {}, true)).warnings).toEqual([]);
  expect((await update(...twins, { lower: [-0.2, -0.2] })).warnings).toEqual([]);
});
