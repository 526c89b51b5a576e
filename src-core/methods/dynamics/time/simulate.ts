/** Responses at given times, advanced exactly by the exponential of A bordered with B. O(n²) a time, after O(n³) once. */
import { fromBlocks, identity, row, scale, setBlock, sideBySide, transpose, zeros } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { EPSILON, type Matrix, type Tensor } from '../../../linalg/types';
import type { System } from '../../../models/system';
import { createFlow, exponential } from '../../../numerics/exponential';
import type { FreeMotion } from './trace';

/** X at times[k] from X at times[k - 1]. An even grid needs only one exponential. */
function stepper({ F, dt }: FreeMotion, times: Float64Array): (X: Matrix, k: number) => Matrix {
  const end = times[times.length - 1];
  const h = end / Math.max(1, times.length - 1);
  if (dt || times.every((time, k) => Math.abs(time - k * h) <= 8 * EPSILON * end)) {
    const transition = dt ? F : exponential(scale(F, h));
    return (X) => multiply(transition, X);
  }
  const flow = createFlow(F);
  return (X, k) => flow.advance(X, times[k] - times[k - 1]);
}

/** [time][output][column]. `steer` may overwrite part of the state at each time, before the outputs are read. */
export function simulate(
  motion: FreeMotion,
  times: Float64Array,
  progress: (fraction: number) => void,
  steer?: (X: Matrix, k: number) => void,
): Tensor {
  const { H } = motion;
  const advance = stepper(motion, times);
  const size = H.rows * motion.X.cols;
  const data = new Float64Array(times.length * size);
  for (let k = 0, X = motion.X; k < times.length; k++) {
    if (k > 0) X = advance(X, k);
    steer?.(X, k);
    data.set(transpose(multiply(H, X)).data, k * size);
    if (k % 256 === 0) progress(k / times.length);
  }
  return { shape: [times.length, H.rows, motion.X.cols], data };
}

/** The response to `input`, [time][input], held or joined by lines. The input and its slope ride along as states. */
export function simulateInput(
  { A, B, C, D, dt }: System,
  times: Float64Array,
  input: Matrix,
  hold: 'linear' | 'zero',
  start: Matrix,
  progress: (fraction: number) => void,
): Tensor {
  const n = B.rows;
  const m = B.cols;
  const F = fromBlocks([
    [A, B, null],
    [null, zeros(m), identity(m)],
    [zeros(m, n), null, zeros(m)],
  ]);
  const X = zeros(n + 2 * m, 1);
  setBlock(X, 0, 0, start);
  return simulate({ F, H: sideBySide(C, D, zeros(C.rows, m)), X, poles: [], dt }, times, progress, (state, k) => {
    const u = row(input, k);
    const sloped = hold === 'linear' && !dt && k + 1 < times.length;
    const slope = sloped
      ? row(input, k + 1).map((next, j) => (next - u[j]) / (times[k + 1] - times[k]))
      : new Float64Array(m);
    state.data.set([...u, ...slope], n);
  });
}
