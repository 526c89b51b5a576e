/** Tests the step figures on the response from rest, where the run found them on its distance from the final state. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import { entry } from '../../../linalg/matrix';
import { indices, maximum } from '../../../linalg/vector';
import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { boundedResponse } from '../../../methods/dynamics/frequency/bounded';
import { staticGainOf } from '../../../methods/dynamics/frequency/static-gain';
import { balancedForm } from '../../../methods/dynamics/realization/balanced-form';
import { drawCurve, stepMotion, type Curve } from '../../../methods/dynamics/time/curve';
import { RISE_LEVELS, type StepInfo } from '../../../methods/dynamics/time/step-info';
import { dual, type System } from '../../../models/system';
import { checkAtMost, type Check } from '../../analysis';
import { channelValues } from '../../shared/bode';
import type { TimeFields } from './analysis';
import type { Options } from './options';

/** The output of one channel at a time. */
export type Response = (output: number, input: number, time: number) => number;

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

/** Few points, but enough to show a peak or a late excursion that the figures leave out. */
const CURVE_POINTS = 500;

/** The user's own times may show little of the response. */
function wholeCurve(system: System, infos: (StepInfo | null)[]): Curve {
  const settling = maximum(infos.map((info) => Math.abs(info?.settlingTime ?? 0)));
  return drawCurve({ ...stepMotion(system, eigenvalues(system.A)), resolution: 0.8 }, 2 * settling || 1, CURVE_POINTS);
}

/** Each channel costs five leaps through time, so of many only the first are solved again. */
const MAX_CHANNELS_SOLVED = 16;

export function checkStepFigures(
  fields: TimeFields,
  model: FirstOrderModel,
  options: Options,
  response: Response,
): Check[] {
  const { stepInfo = [] } = fields;
  const band = options.settlingBand;
  if (stepInfo.flat().every((info) => info === null)) return [];
  const system = balancedForm(model);
  const inputs = system.B.cols;
  const { times, outputs } = options.times ? wholeCurve(system, stepInfo.flat()) : fields;
  // The transposed system has other pivots and roundings than the run's.
  const gain = boundedResponse(dual(system), complex.of(system.dt ? 1 : 0));
  const finalValues = staticGainOf(model);
  const isZero = (i: number, j: number): boolean => finalValues !== null && entry(finalValues, i, j) === 0;
  const misses = indices(system.C.rows * inputs).map((channel) => {
    const i = Math.floor(channel / inputs);
    const j = channel % inputs;
    if (!gain) return Infinity;
    const final = complexMatrix.entry(gain.value, j, i).re;
    const info = stepInfo[i]?.[j];
    const y = channelValues(outputs.shape, outputs.data, channel);
    if (!info) return isZero(i, j) ? 0 : 1;
    const r = y.map((value) => value / info.finalValue);
    const solved = (time: number): number => response(i, j, time) / info.finalValue;
    const miss = Math.max(
      missOnCurve(info, times, r, band, system.dt),
      channel < MAX_CHANNELS_SOLVED ? missAtEvents(info, solved, band, system.dt) : 0,
    );
    const swing = 1 + Math.abs(info.overshoot / 100) + Math.abs(info.undershoot / 100);
    return Math.max(miss / swing, Math.abs(info.finalValue / final - 1));
  });
  return [
    checkAtMost(
      'Step figures',
      maximum(misses),
      1e-5,
      'The static gain, the response solved again at each stated time, and the curve agree with the step figures to this share of the swing.',
      'The final value may be tiny beside the motion, or the model very stiff; do not rely on the figures.',
    ),
  ];
}
