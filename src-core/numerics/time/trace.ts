/**
 * Samples y = H exp(Ft) X finely enough for every mode that is still alive, with a step that doubles as fast modes die
 * away; in discrete time, y = H F^k X at every step. A block of samples is one product with [H; HΦ; HΦ²; ...], so a
 * sample costs O(n) a channel.
 */
import * as complex from '../../linalg/complex';
import { stack } from '../../linalg/matrix';
import { multiply } from '../../linalg/product';
import type { Complex, Matrix } from '../../linalg/types';
import { maximum } from '../../linalg/vector';
import { createFlow, type Flow } from '../exponential';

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

export interface Block {
  start: number;
  step: number;
  count: number;
  /** Sample k of output i and column j is at row k × outputs + i. */
  values: Matrix;
  /** The state after the block. */
  state: Matrix;
}

const BLOCK_EXPONENT = 7;
/** Radians a step: a straight line then misses a mode by at most 0.2²/8 = 0.5 % of its amplitude. */
const RESOLUTION = 0.2;
/** A mode is dead after this many time constants: e^-25 is 1e-11. */
const LIFETIME = 25;

/** Endless; the caller stops. No step exceeds `longestStep`. */
export function* traceBlocks(
  { F, H, X, poles, dt, resolution = RESOLUTION }: FreeMotion,
  longestStep: number = Infinity,
  flow?: Flow,
): Generator<Block, never> {
  const slowest = maximum(poles.map((pole) => pole.re));
  const flowOf = dt ? undefined : (flow ?? createFlow(F));
  let [time, state, exponent] = [0, X, NaN];
  let [readout, leap] = [H, F];
  for (let blocks = 0; ; blocks++) {
    const fastest = maximum(
      poles.map((pole) => (pole.re * time > -LIFETIME || pole.re === slowest ? complex.abs(pole) : 0)),
    );
    const longest = Math.min(
      longestStep,
      fastest > 0 ? resolution / fastest : Infinity,
      blocks > 0 ? 2 ** (exponent + 1) : Infinity,
    );
    const wanted = dt ? 0 : Math.floor(Math.log2(Number.isFinite(longest) ? longest : 1));
    if (wanted !== exponent) {
      exponent = wanted;
      [readout, leap] = [H, flowOf?.transition(exponent) ?? F];
      for (let k = 1; k <= BLOCK_EXPONENT; k++) {
        readout = stack(readout, multiply(readout, leap));
        leap = flowOf?.transition(exponent + k) ?? multiply(leap, leap);
      }
    }
    const [step, count, values] = [dt ?? 2 ** exponent, 2 ** BLOCK_EXPONENT, multiply(readout, state)];
    state = multiply(leap, state);
    yield { start: time, step, count, values, state };
    time = dt ? (blocks + 1) * count * dt : time + count * step;
  }
}
