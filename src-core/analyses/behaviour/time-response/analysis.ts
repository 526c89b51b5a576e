import type { Context } from '../../../base/context';
import { refuse, refuseOption } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import { requireDenseEntries } from '../../../base/limits';
import { eigenvalues } from '../../../linalg/eigen';
import type { Complex, Tensor } from '../../../linalg/types';
import { allFinite, indices, maximum } from '../../../linalg/vector';
import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { staticGainOf } from '../../../methods/dynamics/frequency/static-gain';
import { balancedForm } from '../../../methods/dynamics/realization/balanced-form';
import { isStable } from '../../../methods/dynamics/roots/poles';
import { drawCurve, MAX_CURVE_POINTS, naturalDuration, type Curve } from '../../../methods/dynamics/time/curve';
import { freeMotion, startingState } from '../../../methods/dynamics/time/motion';
import { simulate, simulateInput } from '../../../methods/dynamics/time/simulate';
import { stepInfo, type StepInfo } from '../../../methods/dynamics/time/step-info';
import { requireInputs, requireOutputs, type System } from '../../../models/system';
import { requireStateLength } from '../../../values/list-lengths';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { checkTimeResponse } from './checks';
import { inputTable, options, validateTimes, type Options } from './options';
import { presentTime } from './present';

export type Signal = Options['signal'];

export interface TimeFields {
  times: Float64Array;
  outputs: Tensor;
  stepInfo?: (StepInfo | null)[][];
}

const startsFromRest = (signal: Signal): boolean => signal === 'step' || signal === 'impulse';

function validate(system: System, { signal, times, initialState, input }: Options): void {
  const { A, B, C, dt } = system;
  requireOutputs(system);
  if (signal !== 'initial') requireInputs(system);
  if (times) validateTimes(times, dt);
  requireDenseEntries('The response', times?.length ?? MAX_CURVE_POINTS, C.rows, startsFromRest(signal) ? B.cols : 1);
  if (initialState && startsFromRest(signal))
    refuseOption(
      'initialState',
      `A ${signal} response starts from rest. An initial state goes with the signals "initial" and "input".`,
    );
  if (input && signal !== 'input') refuseOption('input', 'The option "input" goes with the signal "input".');
  requireStateLength('initialState', initialState, A.rows);
  if (signal === 'input' && !times) refuseOption('times', 'The signal "input" needs the option "times".');
}

function stepFigures(
  model: FirstOrderModel,
  poles: Complex[],
  stable: boolean,
  band: number,
): ReturnType<typeof stepInfo> {
  const system = balancedForm(model);
  const finalValues = stable && staticGainOf(model);
  if (finalValues) return stepInfo(system, poles, finalValues, band);
  return { info: indices(system.C.rows).map(() => indices(system.B.cols).map(() => null)), settled: true };
}

/** At the given times, or else up to `end`. */
function curveOf(
  model: FirstOrderModel,
  settings: Options,
  poles: Complex[],
  end: number,
  { progress }: Context,
): Curve {
  const { signal, times, input, hold } = settings;
  if (!times) return drawCurve(freeMotion(model, settings, poles), end);
  const system = balancedForm(model);
  const outputs =
    signal === 'input'
      ? simulateInput(system, times, inputTable(input, times, system), hold, startingState(model, settings), progress)
      : simulate(freeMotion(model, settings, poles), times, progress);
  return { times, outputs, complete: true };
}

function run(
  model: FirstOrderModel,
  settings: Options,
  context: Context,
): DetailedResult<TimeFields, { settles: boolean }> {
  const { signal } = settings;
  const system = balancedForm(model);
  const { A, D, dt } = system;
  validate(system, settings);
  const poles = eigenvalues(A);
  const stable = isStable(A, poles, dt);
  const steps = signal === 'step' ? stepFigures(model, poles, stable, settings.settlingBand) : undefined;
  const settling = maximum(steps?.info.flat().map((info) => info?.settlingTime ?? 0) ?? []);
  const end = settling > 0 ? Math.max(1.5 * settling, 5 * (dt ?? 0)) : naturalDuration(poles, dt);
  const { times, outputs, complete } = curveOf(model, settings, poles, end, context);
  if (times.length === 0 || !allFinite(outputs.data))
    refuse('overflow', 'The response overflows: the model is unstable, and the time is too long.', 'options.times');

  const warnings = stable ? [] : ['The model is not stable, so its response does not settle.'];
  if (signal === 'impulse' && !dt && D.data.some((value) => value !== 0))
    warnings.push('The impulse that D passes straight through at time 0 is left out.');
  if (steps && !steps.settled)
    warnings.push('The model is so lightly damped that its step figures could not be found.');
  if (!complete) {
    warnings.push(
      `The curve stops at ${formatNumber(maximum(times))} s instead of ${formatNumber(end)} s, because it would need too many points. Give times of your own to see more${dt ? `: every sample, in steps of ${dt} s` : ''}.`,
    );
  }
  return {
    fields: {
      times,
      outputs: startsFromRest(signal) ? outputs : { ...outputs, shape: outputs.shape.slice(0, 2) },
      stepInfo: steps?.info,
    },
    warnings,
    details: { settles: stable && steps?.settled !== false },
  };
}

export const analysis = defineAnalysis({
  id: 'time-response',
  title: 'Time response',
  purpose: 'The response to a step, an impulse, an initial state or your own input.',
  question: 'behaviour',
  kinds: ['state-space', 'transfer-function'],
  options,
  help: `The state advances exactly, by the matrix exponential, so there is no step size to choose and a stiff model costs little more than any other. Automatic times draw the curve within 1 % of its span.

The step figures are found on the true response, whatever times you ask for. With $r = y / y_\\infty$: the rise time runs from $r = 0.1$ to $r = 0.9$; the response has settled once $r$ stays within the band around 1; overshoot is $\\max r - 1$, and undershoot is how far $r$ goes below 0. They exist only for a stable model whose final value is not 0.

A continuous impulse response leaves out the impulse that $D$ passes straight through. A sampled one is the response to a pulse of height 1.`,
  references: ['N. Higham, "The scaling and squaring method for the matrix exponential revisited", 2005.'],
  run,
  check: (fields, { model, options }) => checkTimeResponse(fields, model, options),
  present: ({ fields, details }, { model, options }) => presentTime(fields, details.settles, options.signal, model),
});
