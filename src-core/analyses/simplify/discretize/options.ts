import * as z from 'zod';
import { methodChoice } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

export const options = {
  dt: z.number().positive().meta({ label: 'Sample time', unit: 's', help: 'The time between samples.' }),
  method: methodChoice('zoh.', {
    zoh: 'Exact for an input that is held between samples. Keeps the states.',
    foh: 'Exact for an input whose samples are joined by straight lines.',
    tustin: 'The bilinear map. Keeps the shape of the frequency response.',
    matched: 'Maps each pole and zero, for one channel.',
  }).meta({ advanced: false }),
  prewarp: z
    .number()
    .positive()
    .optional()
    .meta({
      label: 'Prewarp frequency',
      unit: 'rad/s',
      help: 'The frequency at which both models agree exactly.',
      when: { method: ['tustin'] },
    }),
};
export type DiscretizeOptions = OptionsOf<typeof options>;
