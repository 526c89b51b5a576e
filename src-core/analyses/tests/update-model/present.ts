import * as z from 'zod';
import type { Context } from '../../../base/context';
import { counted, formatNumber } from '../../../base/format';
import { overlayFigures, type Named } from '../../../figures/overlay';
import type { Figure, Plot, Series, View } from '../../../figures/view';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { scaleSides, toRows } from '../../../linalg/matrix';
import type { Matrix, RealMatrix } from '../../../linalg/types';
import { indices, maxAbs, minimum } from '../../../linalg/vector';
import type { MeasuredResponseModel } from '../../../models/measured-response';
import type { SecondOrderModel } from '../../../models/second-order';
import type { DetailedResult } from '../../analysis';
import { compareBode } from '../../shared/bode';
import { analysis as measuredResponse } from '../measured-response/analysis';
import type { Parameter } from './parameters';

/** A relative change below this rounds to 0.0 %. */
const UNCHANGED = 5e-4;
const MAX_NAMED = 3;

export interface UpdateFields {
  parameters: Float64Array;
  parameterNames: string[];
  K: RealMatrix;
  modes: number[];
  measuredFrequencies: Float64Array;
  frequencies: Float64Array;
  /** The updated model's, at unit modal mass. */
  shapes: Matrix;
  initialFrequencies: Float64Array;
  objective: number;
  sensitivity: Matrix;
  rank: number;
  atBound: number[];
  starts: number;
  /** These two are of the start that gave the answer. */
  iterations: number;
  history: number[];
  converged: boolean;
}

interface Details {
  named: Parameter[];
  lower: Float64Array;
  upper: Float64Array;
  updated: SecondOrderModel;
  before(): SecondOrderModel;
}

export type UpdateResult = DetailedResult<UpdateFields, Details>;

export function changesInWords(named: Parameter[], p: Float64Array): string {
  const changed = indices(p.length)
    .filter((j) => Math.abs(p[j]) >= (named[j].isRelative ? UNCHANGED : Number.MIN_VALUE))
    .sort((a, b) => Math.abs(p[b]) - Math.abs(p[a]));
  if (changed.length === 0) return 'No stiffness changes.';
  const words = changed
    .slice(0, MAX_NAMED)
    .map((j) =>
      named[j].isRelative
        ? `${named[j].subject ?? named[j].name} is ${Math.abs(100 * p[j]).toFixed(1)} % ${p[j] < 0 ? 'softer' : 'stiffer'}`
        : `${named[j].name} is added ${formatNumber(p[j], 3)} times`,
    );
  const rest = p.length - words.length;
  if (rest > 0)
    words.push(
      `the ${rest > 1 ? 'others are' : 'other is'} ${changed.length > MAX_NAMED ? 'changed less' : 'unchanged'}`,
    );
  return `${words.join('; ').replace(/^the /, 'The ')}.`;
}

/** The measured points and the two models' curves, from a little below the `lowest` measured mode. */
function responseFigure(
  { updated, before }: Details,
  lowest: number,
  given: MeasuredResponseModel,
  context: Context,
): Figure[] {
  const inRange = indices(given.frequencies.length).filter((k) => given.frequencies[k] > lowest / 3);
  if (inRange.length < 2) return [];
  const frequencies = Float64Array.from(inRange, (k) => given.frequencies[k]);
  const model = { ...given, frequencies, responses: complexMatrix.select(given.responses, inRange, null) };
  const options = z.object(measuredResponse.options).parse({});
  const { figures } = measuredResponse.present(measuredResponse.run(model, options, context), {
    model,
    options,
    context,
  });
  const bode = figures.find(({ id }) => id === 'bode') as Plot;
  const panels = bode.panels.map(({ y, series }) => ({
    y,
    series: series.map((curve): Series => ({ ...curve, style: 'dots' })),
  }));
  const curve = (name: string, structure: SecondOrderModel): Named<Figure> => ({
    name,
    figure: compareBode([{ name, model: structure }], undefined, [frequencies[0], frequencies.at(-1)!]),
  });
  const figure = overlayFigures([
    { name: 'Measured', figure: { ...bode, panels } },
    curve('Before', before()),
    curve('Updated', updated),
  ]);
  return figure
    ? [{ ...figure, id: 'responses', title: 'Model and test', caption: 'The responses were not fitted.' }]
    : [];
}

function parameterFigure({ parameters, parameterNames }: UpdateFields, { named, lower, upper }: Details): Plot {
  const isRelative = named.every((parameter) => parameter.isRelative);
  const series = (name: string, values: Float64Array, style: Series['style']): Series[] =>
    values.some(Number.isFinite)
      ? [{ name, style, x: indices(values.length), y: values.map((value) => (isRelative ? 100 * value : value)) }]
      : [];
  return {
    type: 'plot',
    id: 'parameters',
    title: 'Changes of stiffness',
    x: { label: 'Parameter', categories: parameterNames },
    panels: [
      {
        y: isRelative ? { label: 'Change', unit: '%' } : { label: 'Value' },
        series: [
          ...series('Updated', parameters, 'bars'),
          ...series('Bounds', lower, 'crosses'),
          ...series('Bounds', upper, 'crosses'),
        ],
      },
    ],
  };
}

const modeAxis = (modes: number[]): Plot['x'] => ({ label: 'Model mode', categories: modes.map((k) => String(k + 1)) });

function sensitivityFigure({ parameterNames, modes, frequencies, sensitivity }: UpdateFields): Figure {
  const inverses = frequencies.map((omega) => 1 / omega);
  return {
    type: 'heat-map',
    id: 'sensitivity',
    title: 'Sensitivities',
    caption:
      'The relative change of a frequency for a unit of a parameter. Columns that look alike are hard to tell apart.',
    x: { label: 'Parameter', categories: parameterNames },
    y: modeAxis(modes),
    value: { label: 'Sensitivity' },
    cells: toRows(scaleSides(inverses, sensitivity, null)),
  };
}

/** Without measurements there is no error to show, and no change. */
export function presentSensitivities({ fields }: UpdateResult): View {
  const { modes, frequencies, parameters, rank } = fields;
  return {
    summary:
      "Nothing was measured, so nothing is updated. These are the sensitivities of the model's own " +
      `${counted(modes.length, 'frequency', 'frequencies')} to ${counted(parameters.length, 'parameter')}.`,
    values: [{ label: 'A test of these modes would determine', value: `${rank} of ${parameters.length} parameters` }],
    figures: [sensitivityFigure(fields)],
    tables: [
      {
        id: 'frequencies',
        title: 'Frequencies',
        columns: [{ label: 'Model mode' }, { label: "The model's frequency", unit: 'rad/s' }],
        rows: modes.map((k, i) => [k + 1, frequencies[i]]),
      },
    ],
  };
}

export function presentUpdate(
  { fields, details }: UpdateResult,
  responses: MeasuredResponseModel | undefined,
  context: Context,
): View {
  const { parameters, measuredFrequencies: measured, frequencies, initialFrequencies, modes } = fields;
  const { named } = details;
  const [before, after] = [initialFrequencies, frequencies].map((list) =>
    list.map((omega, i) => 100 * (omega / measured[i] - 1)),
  );
  const x = indices(modes.length);
  return {
    summary: `${changesInWords(named, parameters)} The largest frequency error goes from ${maxAbs(before).toFixed(2)} % to ${maxAbs(after).toFixed(2)} %.`,
    values: [
      { label: 'Steps', value: fields.iterations },
      { label: 'Starts', value: fields.starts },
      { label: 'Determined', value: `${fields.rank} of ${parameters.length} parameters` },
    ],
    figures: [
      ...(responses ? responseFigure(details, minimum(measured), responses, context) : []),
      parameterFigure(fields, details),
      {
        type: 'plot',
        id: 'frequency-errors',
        title: 'Frequency errors',
        x: modeAxis(modes),
        panels: [
          {
            y: { label: 'Error', unit: '%' },
            series: [
              { name: 'Before', x, y: before, style: 'bars' },
              { name: 'Updated', x, y: after, style: 'bars' },
            ],
          },
        ],
      },
      sensitivityFigure(fields),
    ],
    tables: [
      {
        id: 'parameters',
        title: 'Parameters',
        columns: named.every(({ isRelative }) => isRelative)
          ? [
              { label: 'Parameter' },
              { label: 'Change', unit: '%' },
              { label: 'Stiffness before' },
              { label: 'Stiffness after' },
            ]
          : [{ label: 'Parameter' }, { label: 'Value' }],
        rows: named.map(({ name, nominal }, j) =>
          named.every(({ isRelative }) => isRelative)
            ? [
                name,
                Number((100 * parameters[j]).toFixed(3)),
                nominal ?? null,
                nominal ? nominal * (1 + parameters[j]) : null,
              ]
            : [name, parameters[j]],
        ),
      },
      {
        id: 'frequencies',
        title: 'Frequencies',
        columns: [
          { label: 'Model mode' },
          ...['Measured', 'Before', 'Updated'].map((label) => ({ label, unit: 'rad/s' })),
          ...['Error before', 'Error after'].map((label) => ({ label, unit: '%' })),
        ],
        rows: modes.map((k, i) => [
          k + 1,
          measured[i],
          initialFrequencies[i],
          frequencies[i],
          before[i],
          Number(after[i].toFixed(6)),
        ]),
      },
    ],
  };
}
