import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as m from '../../../src-core/linalg/matrix';
import { vectorOf } from '../../../src-core/linalg/vector';
import { reachScales } from '../../../src-core/numerics/reach-scales';
import { randoms, sizes } from '../../support/numeric';

test('states scaled by reach are the same in any units', () =>
  fc.assert(
    fc.property(randoms, sizes(2, 8), (random, n) => {
      // A chain with feedback, whose last state drives no other.
      const A = m.matrixOf(n, n, (i, j) => (j < n - 1 && i <= j + 1 ? random.normal() : 0));
      const B = m.matrixOf(n, 1, (i) => Number(i === 0));
      const units = vectorOf(n, () => 2 ** (random.integer(80) - 40));
      const inverses = units.map((unit) => 1 / unit);
      const own = reachScales(A, B, false);
      const other = reachScales(m.scaleSides(units, A, inverses), m.scaleSides(units, B, null), false);
      const ratios = other.map((scale, i) => scale / (own[i] * units[i]));
      expect(Math.max(...ratios) / Math.min(...ratios)).toBeLessThanOrEqual(4);
    }),
  ));
