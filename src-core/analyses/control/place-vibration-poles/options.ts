import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { methodChoice } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';
import { poleOptions } from '../shared/placement/options';

const iterative = { advanced: true, when: { method: ['auto', 'levenberg-marquardt', 'barrier'] } };

export const options = {
  ...poleOptions,
  maxGain: z.number().positive().optional().meta({
    label: 'Largest gain',
    help: "A bound on the Frobenius norm of the position and velocity gains together, in the model's units.",
  }),
  method: methodChoice('modal; and barrier if that breaks the largest gain.', {
    modal: 'The least gain that leaves every other mode untouched.',
    'levenberg-marquardt': 'Fits all poles by least squares. Kept poles stay, but their shapes may change.',
    barrier: 'The best fit of all poles within the largest gain.',
  }),
  tolerance: z
    .number()
    .positive()
    .default(1e-10)
    .meta({ label: 'Tolerance', help: 'The pole error at which an iteration stops.', ...iterative }),
  maxIterations: z
    .number()
    .int()
    .positive()
    .default(500)
    .meta({ label: 'Most iterations', help: 'An iteration also stops when it stalls.', ...iterative }),
};

export type VibrationOptions = OptionsOf<typeof options>;

/** Refuses a bound without a method that heeds it, and the other way round. */
export function validateOptions({ method, maxGain }: VibrationOptions): void {
  if (method === 'barrier' && maxGain === undefined) {
    refuseOption('maxGain', 'The method "barrier" needs "maxGain", the bound on the gain.');
  }
  if (method !== 'barrier' && method !== 'auto' && maxGain !== undefined) {
    refuseOption(
      'maxGain',
      `The method "${method}" cannot bound the gain. Leave out "maxGain", or use "barrier" or "auto".`,
    );
  }
}
