import * as z from 'zod';
import { refuseModel } from '../base/errors';
import { counted } from '../base/format';
import { anyDenseMatrix, vector } from '../values/schemas';
import { defineKind, requireSize, type ModelOf } from './kind';

export const measuredResponse = defineKind({
  kind: 'measured-response',
  title: 'Measured frequency responses',
  description: 'Complex response over force, at a list of frequencies',
  group: 'measured',
  fields: {
    frequencies: vector().meta({ label: 'Frequencies', unit: 'rad/s', help: 'Rising, and not negative.' }),
    responses: anyDenseMatrix().meta({ label: 'Responses', help: 'A row for each frequency, a column a channel.' }),
    quantity: z
      .enum(['receptance', 'mobility', 'accelerance'])
      .optional()
      .meta({
        label: 'Quantity',
        help: 'What was measured; leave empty for any other ratio.',
        choices: {
          receptance: 'Displacement over force.',
          mobility: 'Velocity over force.',
          accelerance: 'Acceleration over force.',
        },
      }),
    channelNames: z
      .array(z.string().max(200))
      .optional()
      .meta({ label: 'Channel names', help: 'Input → output, such as 3:1 → 1:1. Overlays match channels by name.' }),
  },
  template: {
    frequencies: [1, 2, 3],
    responses: { re: [[0.327], [0], [-0.189]], im: [[-0.044], [-1.25], [-0.045]] },
    quantity: 'receptance',
  },
  validate({ frequencies, responses, channelNames }) {
    if (frequencies.length === 0) refuseModel('frequencies', 'frequencies needs at least one entry.');
    const faulty = frequencies.findIndex((omega, k) => (k === 0 ? omega < 0 : omega <= frequencies[k - 1]));
    if (faulty >= 0)
      refuseModel('frequencies', `frequencies must rise from 0 or more, but entry ${faulty + 1} does not.`);
    requireSize('responses', responses, { rows: frequencies.length }, 'to have a row for each of the frequencies');
    if (responses.cols === 0) refuseModel('responses', 'responses needs at least one column.');
    if (channelNames && channelNames.length !== responses.cols)
      refuseModel('channelNames', `channelNames has ${channelNames.length} entries, for ${responses.cols} columns.`);
  },
  summarize: ({ responses, quantity }) =>
    `${counted(responses.cols, quantity ?? 'response', quantity === 'mobility' ? 'mobilities' : undefined)}, ` +
    counted(responses.rows, 'frequency', 'frequencies'),
  importRoles: {
    required: ['frequencies', 'responses'],
    optional: [],
    guessOrder: 6,
    furtherFields: ({ responses }) => ({ channelNames: responses!.columnLabels }),
  },
});

export type MeasuredResponseModel = ModelOf<typeof measuredResponse>;
