import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { LIMITS, requireDenseEntries } from '../../../base/limits';
import { transpose } from '../../../linalg/matrix';
import { sizeText } from '../../../linalg/types';
import { MAX_CURVE_POINTS } from '../../../methods/dynamics/time/curve';
import type { SampledInput } from '../../../methods/dynamics/time/simulate';
import type { Excitation } from '../../../methods/dynamics/time/time-response';
import { requireInputs, requireOutputs, type System } from '../../../models/system';
import { requireStateLength } from '../../../values/list-lengths';
import { denseMatrix, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

export const options = {
  signal: z
    .enum(['step', 'impulse', 'initial', 'input'])
    .default('step')
    .meta({
      label: 'Signal',
      help: 'What excites the model.',
      choices: {
        step: 'A unit step on each input in turn.',
        impulse: 'A unit impulse on each input in turn.',
        initial: 'No input, from an initial state.',
        input: 'A table of input values.',
      },
    }),
  times: vector()
    .optional()
    .meta({ label: 'Times', unit: 's', help: 'Rising from 0. Leave empty to follow the response until it settles.' }),
  initialState: vector()
    .optional()
    .meta({
      label: 'Initial state',
      help: 'A value for each state; for a structure, the displacements and then the velocities.',
      when: { signal: ['initial', 'input'] },
    }),
  input: denseMatrix()
    .optional()
    .meta({ label: 'Input', help: 'A row for each time and a column for each input.', when: { signal: ['input'] } }),
  hold: z
    .enum(['linear', 'zero'])
    .default('linear')
    .meta({
      label: 'Between samples',
      help: 'How the input runs between its samples.',
      choices: { linear: 'Joined by straight lines.', zero: 'Held constant.' },
      when: { signal: ['input'] },
    }),
  settlingBand: z
    .number()
    .positive()
    .lt(1)
    .default(0.02)
    .meta({ label: 'Settling band', help: 'As a share of the final value.', when: { signal: ['step'] } }),
};
export type TimeResponseOptions = OptionsOf<typeof options>;

export const startsFromRest = (signal: TimeResponseOptions['signal']): boolean =>
  signal === 'step' || signal === 'impulse';

function validateTimes(times: Float64Array, dt?: number): void {
  if (times.length > LIMITS.gridPoints) {
    refuseOption('times', `There are too many times: ${times.length}, where the limit is ${LIMITS.gridPoints}.`);
  }
  if (times[0] !== 0) refuseOption('times', 'The times must start at 0.');
  const fall = times.findIndex((time, k) => k > 0 && time <= times[k - 1]);
  if (fall >= 0) {
    refuseOption('times', `The times must rise, but entry ${fall + 1} is ${times[fall]} after ${times[fall - 1]}.`);
  }
  const stray = dt ? times.findIndex((time, k) => Math.abs(time - k * dt) > 1e-6 * dt) : -1;
  if (stray >= 0) {
    refuseOption(
      'times',
      `A sampled model's times must be 0, dt, 2 dt, ... with the sample time dt = ${dt}, ` +
        `but entry ${stray + 1} is ${times[stray]}.`,
    );
  }
}

/** A single input may be given as one row. */
export function readInput({ input, hold }: TimeResponseOptions, times: Float64Array, { B }: System): SampledInput {
  if (!input) refuseOption('input', 'The signal "input" needs the option "input", with a row for each time.');
  if (input.rows === times.length && input.cols === B.cols) return { times, values: input, hold };
  if (B.cols === 1 && input.rows === 1 && input.cols === times.length) return { times, values: transpose(input), hold };
  refuseOption(
    'input',
    `The input has the wrong size: it is ${sizeText(input)}, but must be ${times.length} × ${B.cols}, ` +
      'a row for each time and a column for each input.',
  );
}

/** Refuses options that do not fit the model or each other. */
export function readExcitation(settings: TimeResponseOptions, system: System): Excitation {
  const { signal, times, initialState, input } = settings;
  const { A, B, C, dt } = system;
  requireOutputs(system);
  if (signal !== 'initial') requireInputs(system);
  if (times) validateTimes(times, dt);
  requireDenseEntries('The response', times?.length ?? MAX_CURVE_POINTS, C.rows, startsFromRest(signal) ? B.cols : 1);
  if (initialState && startsFromRest(signal)) {
    refuseOption(
      'initialState',
      `A ${signal} response starts from rest. An initial state goes with the signals "initial" and "input".`,
    );
  }
  if (input && signal !== 'input') refuseOption('input', 'The option "input" goes with the signal "input".');
  requireStateLength('initialState', initialState, A.rows);
  if (signal !== 'input') return { signal, times, initialState };
  if (!times) refuseOption('times', 'The signal "input" needs the option "times".');
  return { signal, input: readInput(settings, times, system), initialState };
}
