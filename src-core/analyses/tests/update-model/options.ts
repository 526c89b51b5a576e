import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { toDense } from '../../../linalg/sparse/matrix';
import { vectorOf } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import { parseModel } from '../../../models/model';
import { readRealMatrix, requireVector } from '../../../values/read-matrix';
import { valueSchema, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';
import { testOptions } from '../shared/identification/options';
import { parameterOptions } from './parameters';

/** Unlike other vectors, it may hold an infinity. */
const bounds = (label: string, help: string): z.ZodOptional<z.ZodType<Float64Array>> =>
  valueSchema('vector', (value) => toDense(requireVector(readRealMatrix(value, false))).data)
    .optional()
    .meta({ label, help, advanced: true });

export const updateOptions = {
  ...testOptions,
  sensors: testOptions.sensors.meta({ ...testOptions.sensors.meta(), advanced: true }),
  pairs: testOptions.pairs.meta({ ...testOptions.pairs.meta(), advanced: true }),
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

/** The start is clipped to the bounds. */
export function boundsOf(options: UpdateOptions, count: number): Record<'lower' | 'upper' | 'start', Float64Array> {
  const listed = (name: 'lower' | 'upper' | 'start', fallback: number): Float64Array => {
    const values = options[name] ?? vectorOf(count, () => fallback);
    if (values.length !== count)
      refuseOption(name, `${name} has ${values.length} entries, but there are ${count} parameters.`);
    return values;
  };
  const lower = listed('lower', -Infinity);
  const upper = listed('upper', Infinity);
  const crossed = lower.findIndex((value, j) => !(value < upper[j]));
  if (crossed >= 0) refuseOption('lower', `The lower bound of parameter ${crossed + 1} is not below its upper bound.`);
  return { lower, upper, start: listed('start', 0).map((value, j) => Math.min(upper[j], Math.max(lower[j], value))) };
}
