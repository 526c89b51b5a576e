import { expect, test } from 'vitest';
import { fromRows } from '../../../../../src-core/linalg/matrix';
import { feedback, staticGain } from '../../../../../src-core/methods/dynamics/interconnection/interconnect';

test('an algebraic loop is judged alike in any units', () => {
  const close = (corner) =>
    feedback(
      staticGain(
        fromRows([
          [0.5, 1e9],
          [corner, 0.5],
        ]),
      ),
      staticGain(
        fromRows([
          [1, 0],
          [0, 1],
        ]),
      ),
    );
  // With unit signals D is [0.5 1; 1 0.5], and (I - D)⁻¹D starts with -5/3.
  expect(close(1e-9).D.data[0]).toBeCloseTo(-5 / 3, 12);
  expect(() => close(0.25e-9)).toThrow(/loop/);
});
