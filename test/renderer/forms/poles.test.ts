import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupPairs, modeOfPoles, polesOfMode } from '../../../src-renderer/forms/poles';

test('frequency and damping give poles that give them back, sampled or not', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(between(0.1, 100), between(-0.9, 3), fc.constantFrom(undefined, 0.01), (frequency, damping, dt) => {
      expect(modeOfPoles(polesOfMode({ frequency, damping }, dt), dt)).toEqual({
        frequency: expect.closeTo(frequency, 6),
        damping: expect.closeTo(damping, 6),
      });
    }),
  );
});

test('pairs are found in any order, and a lone complex pole stays alone', () => {
  const poles = [
    [-1, -2],
    [-3, 0],
    [-5, 1],
    [-1, 2],
  ].map(([re, im]) => ({ re, im }));
  expect(groupPairs(poles).map((group) => group.map(({ im }) => im))).toEqual([[2, -2], [0], [1]]);
});
