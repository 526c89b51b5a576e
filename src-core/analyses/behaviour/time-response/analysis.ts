import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import { isZero } from '../../../linalg/operations';
import { allFinite, maximum } from '../../../linalg/vector';
import { FIRST_ORDER_KINDS, type FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { balancedForm } from '../../../methods/dynamics/realization/balanced-form';
import { timeResponse, type TimeResponse } from '../../../methods/dynamics/time/time-response';
import type { System } from '../../../models/system';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { checkTimeResponse } from './checks';
import { options, readExcitation, startsFromRest, type TimeResponseOptions } from './options';
import { presentTime } from './present';
import { results, type TimeFields } from './results';

function timeWarnings(
  { curve, end, isStable, isTooLightlyDamped }: TimeResponse,
  { D, dt }: System,
  { signal }: TimeResponseOptions,
): string[] {
  const warnings = isStable ? [] : ['The model is not stable, so its response does not settle.'];
  if (signal === 'impulse' && !dt && !isZero(D)) {
    warnings.push('The impulse that D passes straight through at time 0 is left out.');
  }
  if (isTooLightlyDamped) warnings.push('The model is so lightly damped that its step figures could not be found.');
  if (!curve.complete) {
    const which = dt ? `: every sample, in steps of ${dt} s` : '';
    warnings.push(
      `The curve stops at ${formatNumber(maximum(curve.times))} s instead of ${formatNumber(end)} s, ` +
        `because it would need too many points. Give times of your own to see more${which}.`,
    );
  }
  return warnings;
}

function run(
  model: FirstOrderModel,
  settings: TimeResponseOptions,
  context: Context,
): DetailedResult<TimeFields, { settles: boolean }> {
  const system = balancedForm(model);
  const response = timeResponse(model, readExcitation(settings, system), settings.settlingBand, context);
  const { times, outputs } = response.curve;
  if (times.length === 0 || !allFinite(outputs.data)) {
    refuse('overflow', 'The response overflows: the model is unstable, and the time is too long.', 'options.times');
  }
  const shape = startsFromRest(settings.signal) ? outputs.shape : outputs.shape.slice(0, 2);
  return {
    fields: { times, outputs: { ...outputs, shape }, stepInfo: response.stepTable },
    warnings: timeWarnings(response, system, settings),
    details: { settles: response.isStable && !response.isTooLightlyDamped },
  };
}

export const analysis = defineAnalysis({
  id: 'time-response',
  title: 'Time response',
  purpose: 'The response to a step, an impulse, an initial state or your own input.',
  question: 'behaviour',
  kinds: FIRST_ORDER_KINDS,
  keywords: [
    'step',
    'impulse',
    'initial',
    'lsim',
    'stepinfo',
    'simulate',
    'transient',
    'overshoot',
    'rise time',
    'settling time',
  ],
  options,
  results,
  help: `The state advances exactly, by the matrix exponential, so there is no step size to choose and a stiff model costs little more than any other. Automatic times draw the curve within 1 % of its span.

The step figures are found on the true response, whatever times you ask for. With $r = y / y_\\infty$: the rise time runs from $r = 0.1$ to $r = 0.9$; the response has settled once $r$ stays within the band around 1; overshoot is $\\max r - 1$, and undershoot is how far $r$ goes below 0. They exist only for a stable model whose final value is not 0.

A continuous impulse response leaves out the impulse that $D$ passes straight through. A sampled one is the response to a pulse of height 1.`,
  references: ['N. Higham, "The scaling and squaring method for the matrix exponential revisited", 2005.'],
  run,
  check: (fields, { model, options }) => checkTimeResponse(fields, model, options),
  present: ({ fields, details }, { model, options }) => presentTime(fields, details.settles, options.signal, model),
});
