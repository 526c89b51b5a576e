/** Tests step figures on the response from rest, where they were found on its distance from the final state. */
import * as complexMatrix from '../../../linalg/complex-matrix';
import { entry } from '../../../linalg/matrix';
import { indices, maximum } from '../../../linalg/vector';
import { dual } from '../../../models/system';
import type { FirstOrderModel } from '../dynamic-model';
import { boundedResponse } from '../frequency/bounded';
import { channelValues } from '../frequency/evaluator';
import { staticGainOf } from '../frequency/static-gain';
import { balancedForm } from '../realization/balanced-form';
import { dcPoint } from '../roots/poles';
import { drawCurve, type OutputCurve } from './curve';
import type { ChannelOutput } from './drift';
import { freeMotion } from './motion';
import { RISE_LEVELS, type StepInfo } from './step-events';
import type { StepTable } from './step-info';
import { COARSE_RESOLUTION } from './time-response';

/** Few points, but enough to show a peak or a late excursion that the figures leave out. */
const CURVE_POINTS = 500;
/** Each channel costs five leaps through time, so of many only the first are solved again. */
const MAX_CHANNELS_SOLVED = 16;

/** How far r, the response over its final value, is from what the figures say of it at their own times. */
function missAtEvents(info: StepInfo, r: (time: number) => number, band: number, dt: number = 0): number {
  /** `f` is to pass 0 upwards at `time`, or since the sample before; at time 0 it may be above already. */
  const crossing = (f: (time: number) => number, time: number): number =>
    Math.max(-f(time), time > 0 ? f(time - dt) : 0);
  const rise = [info.riseStart, info.riseStart + info.riseTime];
  return Math.max(
    ...rise.map((time, k) => crossing((t) => r(t) - RISE_LEVELS[k], time)),
    crossing((t) => band - Math.abs(r(t) - 1), info.settlingTime),
    Math.abs(info.overshoot / 100 - (info.peakTime === null ? 0 : r(info.peakTime) - 1)),
    Math.abs(info.undershoot / 100 + (info.undershootTime === null ? 0 : r(info.undershootTime))),
  );
}

/** How far any point of the curve r lies where the figures say that the response never is. */
function missOnCurve(info: StepInfo, times: Float64Array, r: Float64Array, band: number, dt: number = 0): number {
  const excesses = r.map((value, k) => {
    const time = times[k] + dt / 2;
    return Math.max(
      value - 1 - info.overshoot / 100,
      -value - info.undershoot / 100,
      time < info.riseStart ? value - RISE_LEVELS[0] : 0,
      time < info.riseStart + info.riseTime ? value - RISE_LEVELS[1] : 0,
      time > info.settlingTime ? Math.abs(value - 1) - band : 0,
    );
  });
  return maximum(excesses);
}

/** A curve to twice the longest settling time, for when a user's own times may show little of the response. */
export function curveUntilSettled(model: FirstOrderModel, table: StepTable): OutputCurve {
  const settling = maximum(table.flat().map((info) => Math.abs(info?.settlingTime ?? 0)));
  const motion = { ...freeMotion(model, { signal: 'step' }), resolution: COARSE_RESOLUTION };
  return drawCurve(motion, 2 * settling || 1, CURVE_POINTS);
}

/**
 * How far the figures are from the static gain, from `outputAt` and from the curve, as a share of
 * the swing.
 */
export function stepFigureError(
  model: FirstOrderModel,
  table: StepTable,
  band: number,
  { times, outputs }: Pick<OutputCurve, 'times' | 'outputs'>,
  outputAt: ChannelOutput,
): number {
  const system = balancedForm(model);
  const { dt } = system;
  const inputs = system.B.cols;
  // The transposed system has other pivots and roundings than the run's.
  const dualGain = boundedResponse(dual(system), dcPoint(dt));
  if (!dualGain) return Infinity;
  const finalValues = staticGainOf(model);

  const misses = indices(system.C.rows * inputs).map((channel) => {
    const i = Math.floor(channel / inputs);
    const j = channel % inputs;
    const info = table[i]?.[j];
    if (!info) return finalValues && entry(finalValues, i, j) === 0 ? 0 : 1;
    const r = channelValues(outputs.shape, outputs.data, channel).map((value) => value / info.finalValue);
    const solved = (time: number): number => outputAt(i, j, time) / info.finalValue;
    const atEvents = channel < MAX_CHANNELS_SOLVED ? missAtEvents(info, solved, band, dt) : 0;
    const miss = Math.max(missOnCurve(info, times, r, band, dt), atEvents);
    const swing = 1 + Math.abs(info.overshoot / 100) + Math.abs(info.undershoot / 100);
    const finalValue = complexMatrix.entry(dualGain.value, j, i).re;
    return Math.max(miss / swing, Math.abs(info.finalValue / finalValue - 1));
  });
  return maximum(misses);
}
