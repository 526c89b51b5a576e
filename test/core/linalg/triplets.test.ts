import fc from 'fast-check';
import { expect, test } from 'vitest';
import { forEachEntry, fromTriplets } from '../../../src-core/linalg/sparse/matrix';

test('triplets in any order add up, in short columns and in long ones', () => {
  const triplet = fc.tuple(fc.nat(39), fc.nat(2), fc.integer(), fc.integer());
  fc.assert(
    fc.property(fc.array(triplet, { maxLength: 300, size: 'max' }), (list) => {
      const [i, j, values, imaginary] = [0, 1, 2, 3].map((part) => list.map((item) => item[part]));
      const sums = new Map();
      for (const [row, col, re, im] of list.toSorted((a, b) => a[1] - b[1] || a[0] - b[0])) {
        const [, , a, b] = sums.get(`${row} ${col}`) ?? [0, 0, 0, 0];
        sums.set(`${row} ${col}`, [row, col, a + re, b + im]);
      }
      const entries = [];
      forEachEntry(fromTriplets(40, 3, { i, j, values, imaginary }), (...entry) => entries.push(entry));
      expect(entries).toEqual([...sums.values()]);
    }),
  );
});
