import * as z from 'zod';
import { LARGE_ORDER } from '../../../base/limits';
import { methodChoice } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

export const options = {
  count: z
    .number()
    .int()
    .positive()
    .optional()
    .meta({ label: 'Number of modes', help: 'How many of the lowest modes to find. Leave empty for all.' }),
  method: methodChoice(
    `shift-invert when a count is given and the model has over ${LARGE_ORDER} rows; otherwise dense.`,
    {
      dense: 'Every mode, by the QR or QZ algorithm.',
      'shift-invert': 'The lowest modes of a large model, which stays sparse.',
    },
  ),
};
export type ModesOptions = OptionsOf<typeof options>;
