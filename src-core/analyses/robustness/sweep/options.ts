import * as z from 'zod';
import { MAX_POINTS } from '../../../methods/sweep/sample-points';
import { vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

const parameter = z.string().meta({ label: 'Parameter', control: 'parameter' });

const settings = {
  grid: z
    .array(z.strictObject({ parameter, values: vector().meta({ label: 'Values' }) }))
    .default([])
    .meta({ label: 'Grid', help: 'Parameters and their values, such as 0:50:1000. Every combination is run.' }),
  sample: z
    .array(
      z.strictObject({
        parameter,
        distribution: z.enum(['normal', 'uniform']).default('normal').meta({ label: 'Law' }),
        spread: z.number().positive().meta({ label: 'Spread' }),
      }),
    )
    .default([])
    .meta({
      label: 'Random sample',
      help: "Parameters that scatter about the model's values. The spread is a standard deviation, or a uniform law's half-width, in the parameter's own unit.",
    }),
  count: z
    .number()
    .int()
    .min(1)
    .max(MAX_POINTS)
    .default(100)
    .meta({ label: 'Size of the sample', help: "How many random points. The study's seed fixes them." }),
  figure: z.string().min(1).optional().meta({
    label: 'Figure',
    help: 'One key value of the result, such as Phase margin, or a field, such as naturalFrequencies.2. Leave empty for all key values.',
  }),
  orders: vector().optional().meta({
    label: 'Excitation orders',
    help: 'For modes against a speed in rad/s: draws these multiples of it.',
    advanced: true,
  }),
};

type StudyOption = z.ZodType<{ analysis: string; options: Record<string, unknown> }>;
type Shape = { study: StudyOption } & typeof settings;

/** @param analyses The ids of those that can be swept. */
export function sweepOptions(analyses: readonly string[]): Shape {
  const study = z
    .strictObject({ analysis: z.enum(analyses), options: z.record(z.string(), z.unknown()).default({}) })
    .meta({ control: 'study', label: 'Analysis', help: 'What to run at each point.' });
  return { study, ...settings };
}

export type SweepOptions = OptionsOf<Shape>;
