import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { createRandom } from '../../../../src-core/base/random';
import * as complexMatrix from '../../../../src-core/linalg/complex-matrix';
import { solveComplex } from '../../../../src-core/linalg/lu';
import { toRows } from '../../../../src-core/linalg/matrix';
import * as allRoots from '../../../../src-core/methods/polynomials/all-roots';
import {
  expectChecksPass,
  expectClose,
  expectRelative,
  randomComplexMatrix,
  randoms,
  study,
} from '../../../support/numeric';
import { missedBy, noisyBasis, noisyFamily, randomPoints } from '../../../support/relations';

const basis = (variables, orderIdeal, relations) => ({ kind: 'border-basis', variables, orderIdeal, relations });
const family = (...matrices) => ({ kind: 'matrix-family', matrices });
const METHODS = ['auto', 'eigenvector', 'simqdiag', 'sum-of-squares', 'critical-points'];

describe('recover-points', () => {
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
});

describe('joint-diagonalize', () => {
  test("Limbeck's Table 5.1", async () => {
    const model = family(
      [
        [11.33343, -4.9998, -6.33323, 4.99999],
        [26.66676, -11.0002, -11.66661, 9.00001],
        [48.33323, -22.9998, -16.33328, 14.00001],
        [61.66676, -26.9998, -19.66676, 15.99999],
      ],
      [
        [6.55565, 0.0001, -3.55545, 1.99999],
        [8.33343, 3.9998, -5.33328, 2.00001],
        [15.55545, 0.0002, -3.5555, 2.00001],
        [18.33343, 3.0002, -6.33343, 2.99999],
      ],
      [
        [21.0001, -19.9998, -3.9999, 8.0001],
        [56.66676, -53.0002, -14.66661, 24.00001],
        [99.9999, -92.0002, -28.99998, 44.00001],
        [136.66676, -125.9998, -40.66676, 60.99999],
      ],
    );
    const { history, converged } = (await study('joint-diagonalize', model, { method: 'real' })).fields;
    [154.1, 54.6, 14.5].forEach((printed, k) => expectRelative(history[4 + k], printed, 0.1));
    expect(history[10]).toBeLessThan(0.002);
    expect(converged).toBe(true);
  });

  test.each(['auto', 'real', 'complex'])('%s finds planted eigenvalues', (method) =>
    fc.assert(
      fc.asyncProperty(randoms, fc.integer({ min: 1, max: 7 }), async (random, order) => {
        const { model, values } = noisyFamily(random, order, 3, 1e-8);
        const { eigenvalues } = (await study('joint-diagonalize', model, { method })).fields;
        expect(missedBy(toRows(complexMatrix.realPart(eigenvalues)), values)).toBeLessThan(1e-5);
      }),
      { numRuns: 8 },
    ),
  );

  test('AP = PΛ for commuting complex matrices, from the identity', async () => {
    const A = randomComplexMatrix(createRandom(), 6);
    const matrices = [A, solveComplex(A, complexMatrix.identity(6))];
    const { P, eigenvalues } = (await study('joint-diagonalize', family(...matrices), { method: 'complex' })).fields;
    matrices.forEach((a, k) => {
      const values = toRows(complexMatrix.realPart(eigenvalues)).map((_, i) => complexMatrix.entry(eigenvalues, i, k));
      expectClose(complexMatrix.multiply(a, P), complexMatrix.scaleColumns(P, values), 1e-10);
    });
  });

  test('a defective family is refused, or warned of when the method is named', async () => {
    const jordan = family([
      [3, 1],
      [-1, 1],
    ]);
    await expect(study('joint-diagonalize', jordan)).rejects.toThrow(/defective/);
    const { checks } = await study('joint-diagonalize', jordan, { method: 'real' });
    expect(checks.map(({ verdict }) => verdict)).toContain('warn');
  });

  test('zero and scalar matrices are diagonal as they are', async () => {
    for (const size of [0, 1e-12, 1e12])
      expectChecksPass(
        await study(
          'joint-diagonalize',
          family([
            [size, 0],
            [0, size],
          ]),
        ),
      );
  });
});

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
