import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import { preciseForm } from '../../../methods/dynamics/realization/precise-form';
import { requireDefiniteR } from '../../../methods/synthesis/definite';
import { regulatorHorizon, type ScaledHorizon } from '../../../methods/synthesis/finite-horizon/scaling';
import type { ScheduleRequest } from '../../../methods/synthesis/finite-horizon/schedule';
import { REGULATOR_WORDING } from '../../../methods/synthesis/wording';
import type { Model } from '../../../models/model';
import { requireInputs } from '../../../models/system';
import { denseMatrix, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';
import { columnOption, requireTimes } from '../../shared/time-options';
import { weightMatrix, weightOption } from '../../shared/weights';
import { evenTimes, horizonMethodOption, indefiniteWarnings } from '../shared/finite-horizon/options';

/** The times at which the gain is given, unless the user lists others. */
const DEFAULT_TIMES = 101;

export const options = {
  Q: weightOption('State weight Q'),
  R: weightOption('Input weight R'),
  Qf: denseMatrix().optional().meta({ label: 'Final weight Qf', help: 'On the state at the end. Zero if empty.' }),
  horizon: z.number().nonnegative().meta({
    label: 'Horizon',
    help: 'In seconds, or in steps if the model is sampled.',
  }),
  times: vector()
    .optional()
    .meta({
      label: 'Times',
      help: `At which to give the gain. ${DEFAULT_TIMES} even ones if empty.`,
    }),
  x0: vector().optional().meta({ label: 'Initial state', help: 'For the optimal motion and its cost.' }),
  method: horizonMethodOption,
};

type ScheduleOptions = OptionsOf<typeof options>;

export interface ScheduleStudy extends ScheduleRequest {
  scaled: ScaledHorizon;
  warnings: string[];
}

function readTimes({ horizon, times: given }: ScheduleOptions, dt?: number): Float64Array {
  requireTimes('horizon', [horizon], dt);
  const times = given ?? evenTimes(horizon, DEFAULT_TIMES, dt);
  const outside = times.find((time) => time < 0 || time > horizon);
  if (outside !== undefined) {
    refuseOption('times', `The time ${outside} lies outside the horizon, which runs from 0 to ${horizon}.`);
  }
  requireTimes('times', times, dt);
  return times;
}

/** What the options ask of the model. It is kept with them, for the run, its checks and its figures. */
export const readStudy = keptWith((given: ScheduleOptions, model: Model): ScheduleStudy => {
  const { system } = preciseForm(model);
  requireInputs(system);
  const { rows: states, cols: inputs } = system.B;
  const Q = weightMatrix('Q', given.Q, states, 'state');
  const Qf = weightMatrix('Qf', given.Qf, states, 'state');
  const R = weightMatrix('R', given.R, inputs, 'input');
  requireDefiniteR(R, REGULATOR_WORDING);
  return {
    horizon: given.horizon,
    times: readTimes(given, system.dt),
    x0: given.x0 && columnOption('x0', given.x0, states, 'state'),
    scaled: regulatorHorizon(model, { Q, R, Qf }),
    warnings: indefiniteWarnings({ Q, Qf }),
  };
});
