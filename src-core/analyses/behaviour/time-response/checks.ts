import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { balancedForm } from '../../../methods/dynamics/realization/balanced-form';
import { drivenDrift, leapBack, type ChannelOutput } from '../../../methods/dynamics/time/drift';
import { freeMotion, startingState } from '../../../methods/dynamics/time/motion';
import { curveUntilSettled, stepFigureError } from '../../../methods/dynamics/time/step-errors';
import { checkAtMost, type Check } from '../../analysis';
import { readInput, type TimeResponseOptions } from './options';
import type { TimeFields } from './results';

function checkDrift(drift: number, meaning: string): Check {
  return checkAtMost(
    'Drift',
    drift,
    1e-6,
    meaning,
    'The model is very stiff or far from normal; reduce it or rescale it.',
  );
}

function checkStepFigures(
  fields: TimeFields,
  model: FirstOrderModel,
  options: TimeResponseOptions,
  outputAt: ChannelOutput,
): Check[] {
  const { stepInfo: table = [] } = fields;
  if (table.flat().every((info) => info === null)) return [];
  const curve = options.times ? curveUntilSettled(model, table) : fields;
  const check = checkAtMost(
    'Step figures',
    stepFigureError(model, table, options.settlingBand, curve, outputAt),
    1e-5,
    'The static gain, the response solved again at each stated time, and the curve ' +
      'agree with the step figures to this share of the swing.',
    'The final value may be tiny beside the motion, or the model very stiff; do not rely on the figures.',
  );
  return [check];
}

export function checkTimeResponse(fields: TimeFields, model: FirstOrderModel, options: TimeResponseOptions): Check[] {
  const { signal, initialState } = options;
  const { times, outputs } = fields;
  if (signal === 'input') {
    const system = balancedForm(model);
    const drift = drivenDrift(system, readInput(options, times, system), startingState(model, initialState), outputs);
    const route = system.dt ? 'as a convolution sum' : 'with every step halved';
    return [
      checkDrift(drift, `The last outputs, computed again ${route}, differ by this share of the largest output.`),
    ];
  }
  const { drift, outputAt } = leapBack(freeMotion(model, { signal, initialState }), times, outputs);
  const meaning =
    'The outputs at three times, each computed again in one leap from ' +
    'the start, differ by this share of the largest output.';
  return [checkDrift(drift, meaning), ...checkStepFigures(fields, model, options, outputAt)];
}
