import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cheapestAssignment } from '../../../src-core/numerics/assignment';
import { randoms, sizes } from '../../support/numeric';

test('an assignment costs as little as the best permutation', () =>
  fc.assert(
    fc.property(randoms, sizes(0, 5), sizes(0, 2), (random, rows, extra) => {
      const cost = Array.from({ length: rows }, () => Array.from({ length: rows + extra }, random.normal));
      const best = (i, used) =>
        i === rows
          ? 0
          : Math.min(...cost[i].map((c, j) => (used.includes(j) ? Infinity : c + best(i + 1, [...used, j]))));
      const chosen = cheapestAssignment(rows, rows + extra, (i, j) => cost[i][j]);
      expect(new Set(chosen).size).toBe(rows);
      expect([...chosen].reduce((total, j, i) => total + cost[i][j], 0)).toBeCloseTo(best(0, []), 12);
    }),
  ));
