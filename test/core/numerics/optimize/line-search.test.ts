import { expect, test } from 'vitest';
import { wolfeSearch } from '../../../../src-core/numerics/optimize/line-search';

test.each([1e-9, 1, 1e9])('a line search from the step %s stays in the domain and flattens the slope', (step) => {
  const objective = ([x]) => ({
    value: x < 1 ? -3 * x - Math.log(1 - x) : Infinity,
    gradient: Float64Array.of(1 / (1 - x) - 3),
  });
  const x = Float64Array.of(0);
  const { point } = wolfeSearch(objective, { x, ...objective(x) }, Float64Array.of(1), step, 0.01);
  expect(Math.abs(point.gradient[0])).toBeLessThanOrEqual(0.02);
});
