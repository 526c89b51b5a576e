/**
 * Samples y = H exp(Ft) X, or in discrete time y = H F^k X, finely enough for every mode that is
 * still alive, with a step that doubles as fast modes die away. A block of samples is one product
 * with [H; HΦ; HΦ²; ...], so a sample costs O(n) a channel.
 */
import * as complex from '../../../linalg/complex';
import { stack } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Complex, Matrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { createEvolution, type Evolution } from './powers';

/** x' = Fx (or x₊ = Fx), y = Hx, from each column of X. */
export interface FreeMotion {
  F: Matrix;
  H: Matrix;
  X: Matrix;
  /** F's eigenvalues; zeros may be left out. */
  poles: readonly Complex[];
  dt?: number;
  /** Radians a step, if not the usual ones. */
  resolution?: number;
}

export interface TraceBlock {
  /** `start` and `step` are times, or in discrete time numbers of samples. */
  start: number;
  step: number;
  count: number;
  /** Sample k of output i and column j is at row k × outputs + i. */
  values: Matrix;
  /** The state after the block. */
  state: Matrix;
}

/** A block holds 2 to this power of samples. */
const BLOCK_EXPONENT = 7;
/** Radians a step: a straight line then misses a mode by at most 0.2²/8 = 0.5 % of its amplitude. */
const RESOLUTION = 0.2;
/** A mode is dead after this many time constants: e^-25 is 1e-11. */
const LIFETIME = 25;

/** The rate of the fastest mode that is alive at a time; the slowest mode never dies. */
function fastestAlive({ F, poles, dt }: FreeMotion): (time: number) => number {
  // A sampled pole at 0 has no rate: it is a delay, and so is over once every state has had its turn.
  const rates = dt ? poles.map(complex.log) : poles;
  const delay = dt ? F.rows : 0;
  const slowest = maximum(rates.map(({ re }) => re));
  return (time) => {
    const alive = rates.filter(({ re }) => time <= delay || re * (time - delay) > -LIFETIME || re === slowest);
    return maximum([0, ...alive.map(complex.abs)]);
  };
}

function* stepByStep({ F, H, X }: FreeMotion): Generator<TraceBlock, never> {
  const count = 2 ** BLOCK_EXPONENT;
  for (let start = 0, state = X; ; start += count) {
    const samples: Matrix[] = [];
    for (let k = 0; k < count; k++) {
      samples.push(multiply(H, state));
      state = multiply(F, state);
    }
    yield { start, step: 1, count, values: stack(...samples), state };
  }
}

/**
 * Endless; the caller stops. No step exceeds `longestStep`, which is 1 for every sample of a
 * sampled motion.
 */
export function* traceBlocks(
  motion: FreeMotion,
  longestStep: number = Infinity,
  evolution: Evolution = createEvolution(motion.F, motion.dt),
): Generator<TraceBlock, never> {
  if (!evolution.canLeap) return yield* stepByStep(motion);
  const { H, dt, resolution = RESOLUTION } = motion;
  const fastestAt = fastestAlive(motion);
  const count = 2 ** BLOCK_EXPONENT;
  let state = motion.X;
  let exponent: number | undefined;
  let readout = H;
  let leap = motion.F;
  for (let start = 0; ; start += count * 2 ** exponent) {
    // The step is 2^exponent. It at most doubles from block to block, and is never a fraction of a sample.
    const doubled = 2 ** ((exponent ?? Infinity) + 1);
    const longest = Math.min(longestStep, resolution / fastestAt(start), doubled);
    const fitting = Number.isFinite(longest) ? Math.floor(Math.log2(longest)) : 0;
    const wanted = dt ? Math.max(fitting, 0) : fitting;
    if (wanted !== exponent) {
      readout = H;
      for (let k = 0; k < BLOCK_EXPONENT; k++)
        readout = stack(readout, multiply(readout, evolution.transition(wanted + k)));
      leap = evolution.transition(wanted + BLOCK_EXPONENT);
    }
    exponent = wanted;
    const values = multiply(readout, state);
    state = multiply(leap, state);
    yield { start, step: 2 ** exponent, count, values, state };
  }
}
