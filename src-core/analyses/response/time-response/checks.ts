import { add, matrixOf, entry, scale, transpose } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix, Tensor } from '../../../linalg/types';
import { maxAbs, vectorOf } from '../../../linalg/vector';
import type { System } from '../../../models/system';
import { applyPower, exponential } from '../../../numerics/exponential';
import type { FreeMotion } from '../../../numerics/time/trace';
import { checkAtMost, type Check } from '../../analysis';
import { simulateInput } from '../../../numerics/time/simulate';

function lastOutputsCheck({ data }: Tensor, again: Float64Array, how: string): Check {
  const last = data.subarray(data.length - again.length);
  const gap = maxAbs(again.map((value, k) => value - last[k]));
  const meaning = `The last outputs, computed again ${how}, differ by this share of the largest output.`;
  return checkAtMost(
    'Drift',
    gap === 0 ? 0 : gap / maxAbs(data),
    1e-6,
    meaning,
    'The model is very stiff or far from normal; reduce it or rescale it.',
  );
}

export function checkMotion({ F, H, X, dt }: FreeMotion, times: Float64Array, outputs: Tensor): Check {
  const state = dt ? applyPower(F, times.length - 1, X) : multiply(exponential(scale(F, times[times.length - 1])), X);
  return lastOutputsCheck(outputs, transpose(multiply(H, state)).data, 'in one leap from the start');
}

export function checkDriven(
  system: System,
  times: Float64Array,
  input: Matrix,
  hold: 'linear' | 'zero',
  start: Matrix,
  outputs: Tensor,
): Check {
  const { A, B, C, D, dt } = system;
  const last = times.length - 1;
  const inputAt = (k: number): Matrix => matrixOf(input.cols, 1, (j) => entry(input, k, j));
  if (dt) {
    // The convolution sum, from the newest input back.
    let [row, total] = [C, multiply(D, inputAt(last))];
    for (let k = last - 1; k >= 0; k--)
      [total, row] = [add(total, multiply(row, multiply(B, inputAt(k)))), multiply(row, A)];
    return lastOutputsCheck(outputs, add(total, multiply(row, start)).data, 'as a convolution sum');
  }
  const halved = vectorOf(2 * last + 1, (k) => (times[k >> 1] + times[(k + 1) >> 1]) / 2);
  const finer = matrixOf(
    halved.length,
    input.cols,
    (k, j) => (entry(input, k >> 1, j) + entry(input, hold === 'linear' ? (k + 1) >> 1 : k >> 1, j)) / 2,
  );
  const { data } = simulateInput(system, halved, finer, hold, start, () => {});
  return lastOutputsCheck(outputs, data.subarray(data.length - C.rows), 'with every step halved');
}
