import { expect, test } from 'vitest';
import { createRandom } from '../../../../src-core/base/random';
import { findAllRoots } from '../../../../src-core/methods/polynomials/all-roots';
import { expandFormula } from '../../../../src-core/numerics/multivariate/expand';

const solve = (variables, ...equations) =>
  findAllRoots(
    equations.map((text) => expandFormula(text, { variables: [...variables] })),
    { progress() {}, random: createRandom(1) },
  );
const listed = ({ solutions }) =>
  solutions.map(({ point, multiplicity }) => [...point.map(({ re }) => Number(re.toFixed(9)) + 0), multiplicity]);

test('real roots come first, and complex ones are kept', () => {
  const { solutions, warnings } = solve('xy', 'x^2 + y^2 - 2', 'y - x^2');
  expect(solutions.map(({ real }) => real)).toEqual([true, true, false, false]);
  expect(solutions[0].point[0].re).toBeCloseTo(-1, 14);
  expect(warnings).toEqual([]);
});

test('multiple roots are counted', () => {
  expect(listed(solve('xyz', '(x - 1)^2', '(y - 2)^2*(y + 1)', 'z - x*y'))).toEqual([
    [1, -1, -1, 2],
    [1, 2, 2, 4],
  ]);
});

test('a curve at infinity is allowed for', () => {
  const rates = [1, 4, 9].map((k, j) => `(${k} - 12 + x^2 + 4*y^2 + 9*z^2)*${'xyz'[j]}`);
  expect(solve('xyz', ...rates).solutions.length).toBe(7);
});

test('linear systems, consistent or not', () => {
  expect(listed(solve('xy', 'x + y - 3', 'x - y - 1', '0.1*x + 0.1*y - 0.3'))).toEqual([[2, 1, 1]]);
  expect(listed(solve('xy', 'x + y - 3', 'x + y - 1'))).toEqual([]);
  expect(() => solve('xy', 'x + y - 3', '2*x + 2*y - 6')).toThrow(/infinitely many/);
});
