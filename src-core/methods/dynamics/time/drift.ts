/**
 * Tests a time response by computing some of its outputs again, along another route than the one
 * that made it.
 */
import { add, block, column, entry, matrixOf, transpose } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import type { Matrix, Tensor } from '../../../linalg/types';
import { dot, maxAbs, maximum, vectorOf } from '../../../linalg/vector';
import type { System } from '../../../models/system';
import { createEvolution } from './powers';
import { simulateInput, type SampledInput } from './simulate';
import type { FreeMotion } from './trace';

/** The output of one channel at a time. */
export type ChannelOutput = (output: number, input: number, time: number) => number;

/** The largest difference from `again` at the k-th time, as a share of the largest output. */
function gapAt({ data }: Tensor, k: number, again: Float64Array): number {
  const gap = maxAbs(again.map((value, channel) => value - data[k * again.length + channel]));
  return gap === 0 ? 0 : gap / maxAbs(data);
}

/**
 * The run carries the state forward step by step; here the outputs' rows are carried back in one
 * leap. `drift` compares the two at three times, as a share of the largest output.
 */
export function leapBack(
  { F, H, X, dt }: FreeMotion,
  times: Float64Array,
  outputs: Tensor,
): { drift: number; outputAt: ChannelOutput } {
  const evolution = createEvolution(transpose(F), dt);

  /** (rows exp(F time))'. It is NaN at a time that the motion does not have. */
  function carried(rows: Matrix, time: number): Matrix {
    const span = dt ? Math.round(time / dt) : time;
    const isOnSample = !dt || Math.abs(time / dt - span) < 1e-3;
    if (time >= 0 && time < Infinity && isOnSample) return evolution.advance(transpose(rows), span);
    return matrixOf(rows.cols, rows.rows, () => NaN);
  }

  const places = [times.length >> 3, times.length >> 1, times.length - 1];
  const gaps = places.map((k) => gapAt(outputs, k, transposeTimes(X, carried(H, times[k])).data));
  return {
    drift: maximum(gaps),
    outputAt: (output, input, time) => dot(carried(block(H, output, output + 1), time).data, column(X, input)),
  };
}

/** A sampled system's last outputs, from the newest input back. */
function convolutionSum({ A, B, C, D }: System, { times, values }: SampledInput, start: Matrix): Float64Array {
  const inputAt = (k: number): Matrix => matrixOf(values.cols, 1, (j) => entry(values, k, j));
  let total = multiply(D, inputAt(times.length - 1));
  let readout = C;
  for (let k = times.length - 2; k >= 0; k--) {
    total = add(total, multiply(readout, multiply(B, inputAt(k))));
    readout = multiply(readout, A);
  }
  return add(total, multiply(readout, start)).data;
}

/** The same input, with a sample in the middle of every step. */
function withStepsHalved({ times, values, hold }: SampledInput): SampledInput {
  const count = 2 * times.length - 1;
  const before = (k: number): number => k >> 1;
  const after = (k: number): number => (k + 1) >> 1;
  const other = hold === 'linear' ? after : before;
  return {
    times: vectorOf(count, (k) => (times[before(k)] + times[after(k)]) / 2),
    values: matrixOf(count, values.cols, (k, j) => (entry(values, before(k), j) + entry(values, other(k), j)) / 2),
    hold,
  };
}

/**
 * The drift of the last outputs under an input: from a convolution sum if sampled, and otherwise
 * from halved steps.
 */
export function drivenDrift(system: System, input: SampledInput, start: Matrix, outputs: Tensor): number {
  const last = outputs.shape[0] - 1;
  if (system.dt) return gapAt(outputs, last, convolutionSum(system, input, start));
  const { data } = simulateInput(system, withStepsHalved(input), start);
  return gapAt(outputs, last, data.subarray(data.length - system.C.rows));
}
