/**
 * A state of the companion form, as one of the sections of `workingForm`. The companion states are
 * consecutive samples of one signal, and the sections' are high differences of it, which a product
 * with T⁻¹ would lose to cancellation. Here the sections' own recurrence takes those differences in
 * 32 digits. O(n²).
 */
import { entry, zeros } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import * as precise from '../../../numerics/precise/double-double';
import type { DoubleDouble } from '../../../numerics/precise/double-double';

/** `A` is that of the sections, with a block for each input, and `x` is one column. */
export function stateInSections(A: Matrix, x: Matrix): Matrix {
  const state = zeros(A.rows, 1);
  // φₖ and φₖ₋₁ of the signal, from the oldest sample on.
  let current: DoubleDouble[] = [];
  let previous: DoubleDouble[] = [];
  for (let i = A.rows - 1; i >= 0; i--) {
    if (current.length === 0) {
      let first = i;
      while (first > 0 && entry(A, first, first - 1) !== 0) first--;
      current = Array.from(x.data.subarray(first, i + 1), (value) => precise.of(value)).reverse();
      previous = [];
    }
    state.data[i] = current[0].high;
    const next = current.slice(1).map((later, j) => {
      const shifted = precise.subtract(later, precise.scale(current[j], entry(A, i, i)));
      return previous.length > 0 ? precise.subtract(shifted, precise.scale(previous[j], entry(A, i, i + 1))) : shifted;
    });
    previous = current;
    current = next;
  }
  return state;
}
