import { expect, test } from 'vitest';
import { distinctModes } from '../../../../src-core/methods/identification/measured-modes';

const [upper, lower, real] = [1, -1, 0].map((im) => ({ re: -0.1, im }));

test.each([
  [
    [upper, lower, upper, lower],
    [0, 2],
  ],
  [
    [upper, upper, lower, lower],
    [0, 1],
  ],
  [
    [lower, upper, upper, lower],
    [0, 2],
  ],
  [
    [upper, upper, real, real],
    [0, 1, 2, 3],
  ],
])('a repeated mode is kept as often as it occurs, order %#', (values, places) => {
  expect(distinctModes(values)).toEqual(places);
});
