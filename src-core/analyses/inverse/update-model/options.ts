import * as z from 'zod';
import { refuse, refuseOption } from '../../../errors';
import { toDense } from '../../../linalg/sparse/matrix';
import { indices, vectorOf } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import { parseModel } from '../../../models/model';
import type { SecondOrderModel } from '../../../models/second-order';
import { readRealMatrix, requireVector } from '../../../values/read-matrix';
import { valueSchema, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';
import { correlate, RIGID_MODES, undampedModes, type Correlation } from '../correlate/correlation';
import { testOptions } from '../correlate/options';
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

export interface Measured {
  measured: Float64Array;
  modes: number[];
  correlation?: Correlation;
  warnings: string[];
}

/** Without measurements, the model's own lowest frequencies stand in, which shows their sensitivities. */
function ownFrequencies(model: SecondOrderModel, count: number): Measured {
  const { frequencies } = undampedModes(model, count + RIGID_MODES);
  const modes = indices(frequencies.length)
    .filter((k) => frequencies[k] > 0)
    .slice(0, count);
  if (modes.length === 0) refuse('invalid-model', 'The model has only rigid-body modes.', 'model.K');
  const warnings = [
    'Nothing was measured, so this only shows the sensitivities. Choose measured modes, or give frequencies.',
  ];
  return { measured: Float64Array.from(modes, (k) => frequencies[k]), modes, warnings };
}

export function measurementsOf(model: SecondOrderModel, options: UpdateOptions, parameters: number): Measured {
  const { test, frequencies } = options;
  if (test) {
    if (frequencies ?? options.modes)
      refuseOption('frequencies', 'Give either measured modes, or frequencies and their modes, not both.');
    const correlation = correlate(model, test, options);
    const { pairs, testFrequencies, warnings } = correlation;
    if (pairs.length === 0)
      refuseOption(
        'test',
        "No measured mode resembles one of the model's. Correlate them first, and check the sensors.",
      );
    return {
      measured: Float64Array.from(pairs, (pair) => testFrequencies[pair.test]),
      modes: pairs.map((pair) => pair.model),
      correlation,
      warnings,
    };
  }
  if (options.responses)
    refuseOption('test', 'Measured responses need measured modes too, for the sensors and the damping.');
  if (!frequencies) return ownFrequencies(model, parameters);
  const [n, modes] = [model.M.rows, options.modes ?? indices(frequencies.length)];
  if (frequencies.length === 0 || frequencies.some((omega) => omega <= 0))
    refuseOption('frequencies', 'frequencies needs one or more values, all positive.');
  if (frequencies.length > n)
    refuseOption('frequencies', `There are more frequencies (${frequencies.length}) than modes (${n}).`);
  if (modes.length !== frequencies.length)
    refuseOption('modes', `modes has ${modes.length} entries, for ${frequencies.length} frequencies.`);
  if (modes.some((k) => k >= n))
    refuseOption('modes', `modes asks for more modes than the ${n} that there are; they count from 0.`);
  if (new Set(modes).size < modes.length) refuseOption('modes', 'modes names one mode twice.');
  const isCrossed = modes.some((a, i) => modes.some((b, j) => a < b && frequencies[i] > frequencies[j]));
  return {
    measured: frequencies,
    modes,
    warnings: isCrossed ? ['The frequencies do not rise with their modes, so no model can match them all.'] : [],
  };
}

/** The start is clipped to the bounds. */
export function boundsOf(options: UpdateOptions, count: number): Record<'lower' | 'upper' | 'start', Float64Array> {
  const listed = (name: 'lower' | 'upper' | 'start', fallback: number): Float64Array => {
    const values = options[name] ?? vectorOf(count, () => fallback);
    if (values.length !== count)
      refuseOption(name, `${name} has ${values.length} entries, but there are ${count} parameters.`);
    return values;
  };
  const [lower, upper] = [listed('lower', -Infinity), listed('upper', Infinity)];
  const crossed = lower.findIndex((value, j) => !(value < upper[j]));
  if (crossed >= 0) refuseOption('lower', `The lower bound of parameter ${crossed + 1} is not below its upper bound.`);
  return { lower, upper, start: listed('start', 0).map((value, j) => Math.min(upper[j], Math.max(lower[j], value))) };
}
