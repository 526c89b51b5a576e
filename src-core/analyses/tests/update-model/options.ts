import * as z from 'zod';
import { toDense } from '../../../linalg/sparse/matrix';
import { convertModel } from '../../../models/convert';
import { parseModel } from '../../../models/model';
import { readRealMatrix, requireVector } from '../../../values/read-matrix';
import { realMatrix, valueSchema, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';
import { pairingOptions } from '../shared/pairing-options';

/** Unlike other vectors, it may hold an infinity. */
const bounds = (label: string, help: string): z.ZodOptional<z.ZodType<Float64Array>> =>
  valueSchema('vector', (value) => toDense(requireVector(readRealMatrix(value, false))).data)
    .optional()
    .meta({ label, help, advanced: true });

const spring = z.strictObject({
  from: z.string().meta({ label: 'From', help: 'A coordinate, by name or by number from 1.' }),
  to: z.string().optional().meta({ label: 'To', help: 'Another coordinate; "ground" or empty for the ground.' }),
  stiffness: z
    .number()
    .positive()
    .optional()
    .meta({ label: 'Stiffness', help: 'What it has now; read from K if empty.' }),
  name: z.string().max(200).optional().meta({ label: 'Name', help: 'For the result.' }),
});

/** What may change. */
const parameterOptions = {
  named: z.array(z.string()).optional().meta({
    label: 'Named parameters',
    help: 'Of a built model, those that may change. They come before matrices and springs.',
  }),
  springs: z.array(spring).optional().meta({
    label: 'Springs',
    help: 'The springs that may change. With none, and no matrices, K is scaled as a whole.',
  }),
  stiffnesses: z.array(realMatrix()).optional().meta({
    label: 'Stiffness matrices',
    help: 'Parts of K that may change, such as substructures. They come before the springs.',
    advanced: true,
  }),
};

export const updateOptions = {
  ...pairingOptions,
  sensors: pairingOptions.sensors.meta({ ...pairingOptions.sensors.meta(), advanced: true }),
  pairs: pairingOptions.pairs.meta({ ...pairingOptions.pairs.meta(), advanced: true }),
  responses: valueSchema('model', (value) => convertModel(parseModel(value), ['measured-response']))
    .optional()
    .meta({
      label: 'Measured responses',
      help: 'To lay over the updated model. They are not fitted.',
      kinds: ['measured-response'],
    }),
  ...parameterOptions,
  frequencies: vector()
    .optional()
    .meta({ label: 'Frequencies', unit: 'rad/s', help: 'Measured ones, if you have no shapes.' }),
  modes: z.array(z.number().int().nonnegative()).optional().meta({
    label: 'Their modes',
    help: "Each frequency's place among the model's, from 0, rigid-body modes counted. The first ones if empty.",
    advanced: true,
  }),
  lower: bounds('Lower bounds', 'One for each parameter; -0.3 lets a spring lose 30 %.'),
  upper: bounds('Upper bounds', 'One for each parameter.'),
  start: vector().optional().meta({ label: 'Start', help: 'One for each parameter; zeros if empty.', advanced: true }),
  starts: z.number().int().min(1).max(1000).optional().meta({
    label: 'Starts',
    help: 'How many starts to try, against a false minimum. If empty, 25 for a small model and fewer for a large one.',
    advanced: true,
  }),
  damping: z
    .enum(['measured', 'model'])
    .default('measured')
    .meta({
      label: 'Damping',
      help: 'Of the updated model, when there are measured modes.',
      choices: { measured: "The test's damping ratios.", model: "The model's own C." },
      advanced: true,
    }),
  maxIterations: z.number().int().nonnegative().default(200).meta({
    label: 'Most steps',
    help: 'At this limit the last parameters are returned, with a warning.',
    advanced: true,
  }),
};

export type UpdateOptions = OptionsOf<typeof updateOptions>;
