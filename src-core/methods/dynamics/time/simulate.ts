/**
 * Responses at given times, advanced exactly by the exponential of A bordered with B. O(n²) a time,
 * after O(n³) once.
 */
import type { Context } from '../../../base/context';
import { fromBlocks, identity, row, scale, sideBySide, stack, transpose, zeros } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { EPSILON, type Matrix, type Tensor } from '../../../linalg/types';
import type { System } from '../../../models/system';
import { createFlow, exponential } from '../../../numerics/exponential';
import type { FreeMotion } from './trace';

/** How an input runs between its samples: along straight lines, or held constant. */
export type InputHold = 'linear' | 'zero';

export interface SampledInput {
  /** Rising from 0; for a sampled system, every sample. */
  times: Float64Array;
  /** A row for each time and a column for each input. */
  values: Matrix;
  hold: InputHold;
}

/** Progress is reported once in this many times. */
const PROGRESS_STRIDE = 256;

/** X at times[k] from X at times[k - 1]. An even grid needs only one exponential. */
function stepper({ F, dt }: FreeMotion, times: Float64Array): (X: Matrix, k: number) => Matrix {
  if (dt) return (X) => multiply(F, X);
  const end = times[times.length - 1];
  const h = end / Math.max(1, times.length - 1);
  const isEven = times.every((time, k) => Math.abs(time - k * h) <= 8 * EPSILON * end);
  if (isEven) {
    const transition = exponential(scale(F, h));
    return (X) => multiply(transition, X);
  }
  const flow = createFlow(F);
  return (X, k) => flow.advance(X, times[k] - times[k - 1]);
}

/**
 * [time][output][column]. `steer` may overwrite part of the state at each time, before the outputs
 * are read.
 */
export function simulate(
  motion: FreeMotion,
  times: Float64Array,
  progress?: Context['progress'],
  steer?: (X: Matrix, k: number) => void,
): Tensor {
  const { H } = motion;
  const advance = stepper(motion, times);
  const channels = H.rows * motion.X.cols;
  const data = new Float64Array(times.length * channels);
  let X = motion.X;
  for (let k = 0; k < times.length; k++) {
    if (k > 0) X = advance(X, k);
    steer?.(X, k);
    data.set(transpose(multiply(H, X)).data, k * channels);
    if (k % PROGRESS_STRIDE === 0) progress?.(k / times.length);
  }
  return { shape: [times.length, H.rows, motion.X.cols], data };
}

/** The response to an input from the state `start`. The input and its slope ride along as further states. */
export function simulateInput(
  { A, B, C, D, dt }: System,
  { times, values, hold }: SampledInput,
  start: Matrix,
  progress?: Context['progress'],
): Tensor {
  const n = B.rows;
  const m = B.cols;
  const F = fromBlocks([
    [A, B, null],
    [null, zeros(m), identity(m)],
    [zeros(m, n), null, zeros(m)],
  ]);
  const H = sideBySide(C, D, zeros(C.rows, m));
  const X = stack(start, zeros(2 * m, 1));

  function setInput(state: Matrix, k: number): void {
    const u = row(values, k);
    const isSloped = hold === 'linear' && !dt && k + 1 < times.length;
    const slope = isSloped
      ? row(values, k + 1).map((next, j) => (next - u[j]) / (times[k + 1] - times[k]))
      : new Float64Array(m);
    state.data.set(u, n);
    state.data.set(slope, n + m);
  }

  return simulate({ F, H, X, poles: [], dt }, times, progress, setInput);
}
