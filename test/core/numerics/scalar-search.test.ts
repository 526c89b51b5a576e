import { expect, test } from 'vitest';
import { findMinimum, findRoot } from '../../../src-core/numerics/scalar-search';

test('roots and minima are found in few evaluations', () => {
  let calls = 0;
  const counted = (f) => (x) => (calls++, f(x));
  expect(findRoot(counted(Math.cos), 0, 3)).toBeCloseTo(Math.PI / 2, 14);
  expect(findMinimum(counted(Math.cos), 0, 5).x).toBeCloseTo(Math.PI, 6);
  expect(calls).toBeLessThan(30);
  expect(findRoot((x) => Math.sign(x - 0.3), 0, 1)).toBeCloseTo(0.3, 14);
  expect(findRoot((x) => x ** 9, -1, 2, 1e-12)).toBeCloseTo(0, 11);
});
