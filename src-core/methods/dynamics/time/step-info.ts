/**
 * Rise time, settling time, overshoot and undershoot of a stable system, for every channel, from
 * one pass over a fine trace of the state's distance from its final value. Times are located to
 * 1e-11 of their size. A damping ratio below about 1e-6 needs too many samples, and gives no
 * figures. O(n³) once, and O(n) a sample and channel.
 */
import { solve } from '../../../linalg/lu';
import { column, columnRange, entry, row, shift, stack } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Complex, Matrix } from '../../../linalg/types';
import { dot, indices, norm } from '../../../linalg/vector';
import type { System } from '../../../models/system';
import { MAX_SAMPLES } from './curve';
import { createEvolution, type Evolution } from './powers';
import { EventBrackets, locateEvents, type StepInfo, type StepSample } from './step-events';
import { traceBlocks, type FreeMotion } from './trace';

/** [output][input]; null for a channel that has no figures. */
export type StepTable = (StepInfo | null)[][];

/** A sample costs about this much more where the trace cannot leap. */
const STEPPING_COST = 20;
/** The state may still grow by this much in a model that is far from normal. */
const TRANSIENT_GROWTH = 100;
/**
 * A channel is done when it has been quiet for this share of the time so far. One look is not
 * enough: as a stiff model's slow mode swings through zero, its state is far smaller than its
 * amplitude.
 */
const QUIET_SHARE = 0.05;

interface Channel {
  output: number;
  input: number;
  finalValue: number;
  brackets: EventBrackets;
}

export function emptyStepTable({ B, C }: System): StepTable {
  return indices(C.rows).map(() => indices(B.cols).map(() => null));
}

/** Follows the transient, whose outputs are those of C and then their slopes. False if the samples ran out. */
function bracketEvents(transient: FreeMotion, evolution: Evolution, C: Matrix, channels: Channel[]): boolean {
  if (channels.length === 0) return true;
  const p = C.rows;
  const outputBounds = indices(p).map((i) => TRANSIENT_GROWTH * norm(row(C, i)));
  let active = channels;
  let cost = 0;
  for (const { start, step, count, values, state } of traceBlocks(transient, Infinity, evolution)) {
    for (const { output, input, finalValue, brackets } of active) {
      const y = column(values, input);
      for (let k = 0; k < count; k++) {
        const at = 2 * p * k + output;
        brackets.add({ time: start + k * step, error: y[at] / finalValue, slope: y[at + p] / finalValue });
      }
      const mayStillReach = outputBounds[output] * norm(column(state, input));
      if (mayStillReach > brackets.negligible() * Math.abs(finalValue)) brackets.activeUntil = brackets.last!.time;
    }
    cost += count * active.length * (evolution.canLeap ? 1 : STEPPING_COST);
    active = active.filter(({ brackets }) => brackets.activeUntil > (1 - QUIET_SHARE) * brackets.last!.time);
    if (active.length === 0 || cost > MAX_SAMPLES) break;
  }
  return active.length === 0;
}

/**
 * `finalValues` is the static gain; a channel where it is 0 has no figures. `band` is the settling
 * band, as a share. Null if the model is so lightly damped that the samples ran out.
 */
export function stepInfo(
  system: System,
  poles: readonly Complex[],
  finalValues: Matrix,
  band: number,
): StepTable | null {
  const { A, B, C, dt } = system;
  const rate = shift(A, dt ? -1 : 0);
  // The state less its final value, and the outputs with their slopes.
  const X = solve(rate, B);
  const H = stack(C, multiply(C, rate));
  const evolution = createEvolution(A, dt);

  const channels: Channel[] = [];
  for (const output of indices(C.rows)) {
    for (const input of indices(B.cols)) {
      const finalValue = entry(finalValues, output, input);
      if (finalValue !== 0) channels.push({ output, input, finalValue, brackets: new EventBrackets(band) });
    }
  }
  if (!bracketEvents({ F: A, H, X, poles, dt }, evolution, C, channels)) return null;

  const table = emptyStepTable(system);
  for (const { output, input, finalValue, brackets } of channels) {
    const at = (time: number): StepSample => {
      const x = evolution.advance(columnRange(X, input, input + 1), time).data;
      return { time, error: dot(row(H, output), x) / finalValue, slope: dot(row(H, C.rows + output), x) / finalValue };
    };
    table[output][input] = locateEvents(brackets, { at, dt }, finalValue);
  }
  return table;
}
