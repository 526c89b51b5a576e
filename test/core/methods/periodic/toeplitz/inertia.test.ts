import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bandInertiaCount } from '../../../../../src-core/methods/periodic/toeplitz/inertia';
import { expectChecksPass, randoms, sizes, study } from '../../../../support/numeric';

test('the inertia of a random Toeplitz pencil agrees with its eigenvalues', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(6, 40), sizes(1, 4), async (random, size, r) => {
      const [band, massBand] = [Array.from({ length: r + 1 }, random.normal), [4, random.uniform()]];
      const outcome = await study('toeplitz-eigenvalues', { kind: 'toeplitz', size, band, massBand });
      const x = random.normal() / 4;
      expect(bandInertiaCount(band, massBand, size, x)).toBe(
        outcome.json.eigenvalues.filter((value) => value < x).length,
      );
      expectChecksPass(outcome);
    }),
  ));
