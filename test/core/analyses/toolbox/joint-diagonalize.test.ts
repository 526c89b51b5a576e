import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom } from '../../../../src-core/base/random';
import * as complexMatrix from '../../../../src-core/linalg/complex-matrix';
import { solveComplex } from '../../../../src-core/linalg/lu';
import { scaleSides, toRows } from '../../../../src-core/linalg/matrix';
import {
  expectChecksPass,
  expectClose,
  expectRelative,
  randomComplexMatrix,
  randoms,
  study,
} from '../../../support/numeric';
import { missedBy, noisyFamily } from '../../../support/relations';

const family = (...matrices) => ({ kind: 'matrix-family', matrices });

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

test.each(['auto', 'real'])('%s finds the joint eigenvalues with the coordinates in any units', (method) =>
  fc.assert(
    fc.asyncProperty(randoms, async (random) => {
      const { model, values } = noisyFamily(random, 4, 2, 1e-7);
      const units = [1e-9, 1e-2, 1e3, 1e9];
      const inverses = units.map((unit) => 1 / unit);
      const matrices = model.matrices.map((A) => scaleSides(units, A, inverses));
      const outcome = await study('joint-diagonalize', { ...model, matrices }, { method });
      expect(missedBy(toRows(outcome.fields.eigenvalues), values)).toBeLessThan(1e-5);
      expectChecksPass(outcome);
    }),
    { numRuns: 5 },
  ),
);
