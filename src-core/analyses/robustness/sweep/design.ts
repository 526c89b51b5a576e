/** The points of a sweep: a grid of some parameters, times a seeded random sample of others. */
import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import type { Random } from '../../../base/random';
import { suggestion } from '../../../base/suggestion';
import { vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

export const MAX_POINTS = 20_000;

const parameter = z.string().meta({ label: 'Parameter', control: 'parameter' });

export const designOptions = {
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
};

export interface Design {
  /** The grid's, and then the sample's. */
  parameters: string[];
  /** A row of values a point. The first parameter runs fastest. */
  points: number[][];
}

export function designPoints(
  nominal: Record<string, number>,
  { grid, sample, count }: OptionsOf<typeof designOptions>,
  random: Random,
): Design {
  const named = [
    ...grid.map((entry, k) => ({ ...entry, field: `grid.${k}` })),
    ...sample.map((entry, k) => ({ ...entry, field: `sample.${k}` })),
  ];
  if (named.length === 0) refuseOption('grid', 'A sweep needs a parameter in "grid" or in "sample".');
  const parameters = named.map((entry) => entry.parameter);
  named.forEach(({ parameter: name, field }, k) => {
    if (!Object.hasOwn(nominal, name))
      refuseOption(
        `${field}.parameter`,
        `The model has no parameter "${name}".${suggestion(name, Object.keys(nominal))}`,
      );
    if (parameters.indexOf(name) < k) refuseOption(`${field}.parameter`, `The parameter "${name}" is named twice.`);
  });
  const empty = grid.findIndex(({ values }) => values.length === 0);
  if (empty >= 0) refuseOption(`grid.${empty}.values`, `The parameter "${grid[empty].parameter}" has no values.`);
  const draws = sample.length > 0 ? count : 1;
  const total = grid.reduce((product, { values }) => product * values.length, draws);
  if (total > MAX_POINTS)
    refuseOption('grid', `The sweep is too large: ${total} points, where the limit is ${MAX_POINTS}.`);
  const nodes = grid.reduce<number[][]>(
    (rows, { values }) => Array.from(values).flatMap((value) => rows.map((row) => [...row, value])),
    [[]],
  );
  const scattered = Array.from({ length: draws }, () =>
    sample.map(
      ({ parameter: name, distribution, spread }) =>
        nominal[name] + spread * (distribution === 'normal' ? random.normal() : 2 * random.uniform() - 1),
    ),
  );
  return { parameters, points: scattered.flatMap((drawn) => nodes.map((node) => [...node, ...drawn])) };
}
