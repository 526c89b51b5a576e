import { expect, test, vi } from 'vitest';
import { createRandom } from '../../../../src-core/base/random';
import { toRows } from '../../../../src-core/linalg/matrix';
import * as allRoots from '../../../../src-core/methods/polynomials/all-roots';
import { expectChecksPass, study } from '../../../support/numeric';
import { missedBy, noisyBasis, randomPoints } from '../../../support/relations';

const basis = (variables, orderIdeal, relations) => ({ kind: 'border-basis', variables, orderIdeal, relations });
const METHODS = ['auto', 'eigenvector', 'simqdiag', 'sum-of-squares', 'critical-points'];

test.each(METHODS)('%s finds the points of a noisy basis', async (method) => {
  const random = createRandom(3);
  for (const count of [1, 3, 4]) {
    const points = randomPoints(random, count, 2);
    const outcome = await study('recover-points', noisyBasis(random, points, 1e-8), { method });
    expect(missedBy(toRows(outcome.fields.points), points)).toBeLessThan(1e-5);
    expectChecksPass(outcome);
  }
});

test("Limbeck's Example 5.3.33 ends closer than the published 6.6e-5", async () => {
  const model = basis(
    ['x', 'y'],
    [
      [0, 0],
      [0, 1],
      [1, 0],
      [0, 2],
      [1, 1],
      [2, 0],
    ],
    [
      'y^3 - 0.18428*x^2 + 0.27064*x*y + 0.17425*y^2 + 0.39572*x - 1.31238*y + 0.17877',
      'x*y^2 + 0.38056*x^2 - 0.43946*x*y - 0.54850*y^2 - 1.33649*x + 0.20184*y + 0.57210',
      'x^2*y - 0.34518*x^2 - 0.74861*x*y - 5.31753*y^2 - 1.08966*x - 2.44432*y + 6.20218',
      'x^3 - 1.22257*x^2 - 0.34229*x*y + 2.95924*y^2 - 3.59317*x + 1.32856*y - 1.26231',
    ],
  );
  expect((await study('recover-points', model)).fields.distance).toBeLessThan(6.6e-5);
});

test.each([1e-12, 1, 1e12])('a complex pair and a real point of size %d', async (size) => {
  const model = basis(['x'], [[0], [1], [2]], [`(x - ${size}) * (x^2 + ${4 * size * size})`]);
  const { re, im } = (await study('recover-points', model)).fields.points;
  expect(
    missedBy(
      [...re].map((x, i) => [x / size, im[i] / size]),
      [
        [1, 0],
        [0, 2],
        [0, -2],
      ],
    ),
  ).toBeLessThan(1e-9);
});

test.each(METHODS)('%s refuses multiple roots', async (method) => {
  for (const relation of ['x^3', '(x - 1)^3', '(x - 0.3)^2 * (x + 2)'])
    await expect(study('recover-points', basis(['x'], [[0], [1], [2]], [relation]), { method })).rejects.toThrow(
      /multiple root|distinct minima/,
    );
});

test.each([
  [
    [
      [0, 0],
      [0, 2],
    ],
    ['x'],
    /lacks y/,
  ],
  [[[0, 0]], ['x'], /y has no relation/],
  [[[0, 0]], ['x', 'x - 1'], /second for the border term x/],
  [[[0, 0]], ['x + y', 'y'], /but has x, y/],
])('refuses the order ideal %j with %j', (ideal, relations, message) =>
  expect(study('recover-points', basis(['x', 'y'], ideal, relations))).rejects.toThrow(message),
);

test('critical-points passes on the doubts of the polynomial solver', async () => {
  const solve = allRoots.findAllRoots;
  const spy = vi
    .spyOn(allRoots, 'findAllRoots')
    .mockImplementation((...given) => ({ ...solve(...given), warnings: ['A root was lost.'] }));
  const model = basis(['x'], [[0], [1]], ['x^2 - 1']);
  const { warnings } = await study('recover-points', model, { method: 'critical-points' }).finally(() =>
    spy.mockRestore(),
  );
  expect(warnings).toEqual(['A lower minimum may have been missed. A root was lost.']);
});
