/**
 * The response of a dense model in time. The state advances exactly, by the matrix exponential or
 * by powers of A, so there is no step size to choose. An unstable model's outputs may overflow to
 * values that are not finite.
 */
import type { Context } from '../../../base/context';
import { keptWith, keptWithSettings } from '../../../base/lazy';
import * as complex from '../../../linalg/complex';
import { maximum, minimum } from '../../../linalg/vector';
import type { DynamicModel, FirstOrderModel } from '../dynamic-model';
import { staticGainOf } from '../frequency/static-gain';
import { balancedForm, balancedPoles } from '../realization/balanced-form';
import { instability, isStable } from '../roots/poles';
import { drawCurve, naturalDuration, type OutputCurve } from './curve';
import { freeMotion, impulseMotion, startingState, stepMotion, type FreeExcitation } from './motion';
import { simulate, simulateInput, type SampledInput } from './simulate';
import { emptyStepTable, stepInfo, type StepTable } from './step-info';

/** Without `times`, a free response is drawn until it has settled. */
export type Excitation =
  (FreeExcitation & { times?: Float64Array }) | { signal: 'input'; input: SampledInput; initialState?: Float64Array };

export interface TimeResponse {
  curve: OutputCurve;
  /** Where an automatic curve should end. */
  end: number;
  isStable: boolean;
  /** Only for a step. */
  stepTable?: StepTable;
  /** The model is so lightly damped that its step figures could not be found. */
  isTooLightlyDamped: boolean;
}

/** Kept with the model, so other times cost only the curve. Null if the samples ran out. */
const stepTableOf = keptWithSettings((model: FirstOrderModel, band: number): StepTable | null => {
  const system = balancedForm(model);
  const finalValues = isModelStable(model) ? staticGainOf(model) : null;
  return finalValues ? stepInfo(system, balancedPoles(model), finalValues, band) : emptyStepTable(system);
});

const isModelStable = keptWith((model: FirstOrderModel) =>
  isStable(balancedForm(model).A, balancedPoles(model), model.dt),
);

/** The settling time of the slowest channel; not positive if there is none. */
function longestSettling(table: StepTable = []): number {
  return maximum(table.flat().map((info) => info?.settlingTime ?? 0));
}

function curveOf(model: FirstOrderModel, excitation: Excitation, end: number, { progress }: Context): OutputCurve {
  if (excitation.signal === 'input') {
    const { input, initialState } = excitation;
    const outputs = simulateInput(balancedForm(model), input, startingState(model, initialState), progress);
    return { times: input.times, outputs, complete: true };
  }
  const { times } = excitation;
  const motion = freeMotion(model, excitation);
  return times ? { times, outputs: simulate(motion, times, progress), complete: true } : drawCurve(motion, end);
}

/** `settlingBand` is a share of the final value, and matters only for a step. */
export function timeResponse(
  model: FirstOrderModel,
  excitation: Excitation,
  settlingBand: number,
  context: Context,
): TimeResponse {
  const { dt } = model;
  const found = excitation.signal === 'step' ? stepTableOf(model, settlingBand) : undefined;
  const stepTable = found === null ? emptyStepTable(balancedForm(model)) : found;
  const settling = longestSettling(stepTable);
  const end = settling > 0 ? Math.max(1.5 * settling, 5 * (dt ?? 0)) : naturalDuration(balancedPoles(model), dt);
  const curve = curveOf(model, excitation, end, context);
  return { curve, end, isStable: isModelStable(model), stepTable, isTooLightlyDamped: found === null };
}

/** Radians a step in a coarse curve: eight samples to a period of the fastest mode. */
export const COARSE_RESOLUTION = 0.8;
/** Enough for a figure. */
const COMPARISON_POINTS = 6000;

/**
 * The step or impulse responses of several models, over the time that the stable ones need. A
 * growing response stops early, so that it does not flatten the others.
 */
export function comparableCurves(
  signal: 'step' | 'impulse',
  models: readonly DynamicModel[],
  isCoarse?: boolean,
): OutputCurve[] {
  const responses = models.map((model) => {
    const system = balancedForm(model);
    const poles = balancedPoles(model);
    const grows = poles.some((pole) => instability(pole, system.dt) > 1e-7 * (complex.abs(pole) || 1));
    const motion = signal === 'step' ? stepMotion(system, poles) : impulseMotion(system, poles);
    return { motion, grows, duration: naturalDuration(poles, system.dt) };
  });
  const durations = responses.filter(({ grows }) => !grows).map(({ duration }) => duration);
  // A much slower response would squeeze the quickest into the axis.
  const commonEnd = Math.min(maximum(durations), 4 * minimum(durations));
  return responses.map(({ motion, grows, duration }) => {
    const endBesideOthers = grows ? Math.min(commonEnd, 0.4 * duration) : commonEnd;
    const end = durations.length > 0 ? endBesideOthers : duration;
    return drawCurve(isCoarse ? { ...motion, resolution: COARSE_RESOLUTION } : motion, end, COMPARISON_POINTS);
  });
}
