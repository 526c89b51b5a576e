import { add, block, column, entry, matrixOf, transpose } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import type { Matrix, Tensor } from '../../../linalg/types';
import { dot, maxAbs, maximum, vectorOf } from '../../../linalg/vector';
import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { balancedForm } from '../../../methods/dynamics/realization/balanced-form';
import { freeMotion, startingState } from '../../../methods/dynamics/time/motion';
import { createEvolution } from '../../../methods/dynamics/time/powers';
import { simulateInput } from '../../../methods/dynamics/time/simulate';
import type { System } from '../../../models/system';
import { checkAtMost, type Check } from '../../analysis';
import type { TimeFields } from './analysis';
import { inputTable, type Options } from './options';
import { checkStepFigures } from './step-checks';

/** The largest difference from `again` at the k-th time, as a share of the largest output. */
function gapAt({ data }: Tensor, k: number, again: Float64Array): number {
  const gap = maxAbs(again.map((value, channel) => value - data[k * again.length + channel]));
  return gap === 0 ? 0 : gap / maxAbs(data);
}

function checkDrift(gap: number, meaning: string): Check {
  return checkAtMost(
    'Drift',
    gap,
    1e-6,
    meaning,
    'The model is very stiff or far from normal; reduce it or rescale it.',
  );
}

/** The run carries the state forward step by step; here the outputs' rows are carried back in one leap. */
function checkFreeMotion(fields: TimeFields, model: FirstOrderModel, options: Options): Check[] {
  const { times, outputs } = fields;
  const { F, H, X, dt } = freeMotion(model, options, []);
  const evolution = createEvolution(transpose(F), dt);
  const carried = (rows: Matrix, time: number): Matrix =>
    time >= 0 && time < Infinity && (!dt || Math.abs(time / dt - Math.round(time / dt)) < 1e-3)
      ? evolution.advance(transpose(rows), dt ? Math.round(time / dt) : time)
      : matrixOf(rows.cols, rows.rows, () => NaN);
  const places = [times.length >> 3, times.length >> 1, times.length - 1];
  const gaps = places.map((k) => gapAt(outputs, k, transposeTimes(X, carried(H, times[k])).data));
  const response = (i: number, j: number, time: number): number =>
    dot(carried(block(H, i, i + 1), time).data, column(X, j));
  return [
    checkDrift(
      maximum(gaps),
      'The outputs at three times, each computed again in one leap from the start, differ by this share of the largest output.',
    ),
    ...checkStepFigures(fields, model, options, response),
  ];
}

function lastOutputsCheck(outputs: Tensor, again: Float64Array, how: string): Check {
  const meaning = `The last outputs, computed again ${how}, differ by this share of the largest output.`;
  return checkDrift(gapAt(outputs, outputs.shape[0] - 1, again), meaning);
}

function checkDriven(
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
    let row = C;
    let total = multiply(D, inputAt(last));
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

export function checkTimeResponse(fields: TimeFields, model: FirstOrderModel, options: Options): Check[] {
  if (options.signal !== 'input') return checkFreeMotion(fields, model, options);
  const system = balancedForm(model);
  const input = inputTable(options.input, fields.times, system);
  return [checkDriven(system, fields.times, input, options.hold, startingState(model, options), fields.outputs)];
}
