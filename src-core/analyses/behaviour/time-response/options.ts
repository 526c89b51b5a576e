import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { LIMITS } from '../../../base/limits';
import { transpose } from '../../../linalg/matrix';
import { sizeText, type Matrix } from '../../../linalg/types';
import type { System } from '../../../models/system';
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
export type Options = OptionsOf<typeof options>;

export function validateTimes(times: Float64Array, dt?: number): void {
  if (times.length > LIMITS.gridPoints)
    refuseOption('times', `There are too many times: ${times.length}, where the limit is ${LIMITS.gridPoints}.`);
  if (times[0] !== 0) refuseOption('times', 'The times must start at 0.');
  const fall = times.findIndex((time, k) => k > 0 && time <= times[k - 1]);
  if (fall >= 0)
    refuseOption('times', `The times must rise, but entry ${fall + 1} is ${times[fall]} after ${times[fall - 1]}.`);
  const stray = dt ? times.findIndex((time, k) => Math.abs(time - k * dt) > 1e-6 * dt) : -1;
  if (stray >= 0)
    refuseOption(
      'times',
      `A sampled model's times must be 0, dt, 2 dt, ... with the sample time dt = ${dt}, but entry ${stray + 1} is ${times[stray]}.`,
    );
}

export function inputTable(input: Matrix | undefined, times: Float64Array, { B }: System): Matrix {
  if (!input) refuseOption('input', 'The signal "input" needs the option "input", with a row for each time.');
  if (input.rows === times.length && input.cols === B.cols) return input;
  if (B.cols === 1 && input.rows === 1 && input.cols === times.length) return transpose(input);
  refuseOption(
    'input',
    `The input has the wrong size: it is ${sizeText(input)}, but must be ${times.length} × ${B.cols}, a row for each time and a column for each input.`,
  );
}
