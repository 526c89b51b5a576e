import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scaleSides, toRows } from '../../../../src-core/linalg/matrix';
import { expectChecksPass, randoms, study } from '../../../support/numeric';
import { missedBy, noisyFamily } from '../../../support/relations';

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
