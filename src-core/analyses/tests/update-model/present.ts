import { counted } from '../../../base/format';
import type { Axis, Figure, HeatMap, Plot, Series, Table, View } from '../../../figures/view';
import { scaleSides, toRows } from '../../../linalg/matrix';
import { indices, maxAbs, minimum } from '../../../linalg/vector';
import { structureAsTested } from '../../../methods/identification/updating/as-tested';
import { frequencyErrors } from '../../../methods/identification/updating/frequencies';
import type { UpdateProblem } from '../../../methods/identification/updating/problem';
import type { SecondOrderModel } from '../../../models/second-order';
import type { DetailedResult } from '../../analysis';
import type { UpdateOptions } from './options';
import { responseFigure } from './response-figure';
import type { UpdateFields } from './results';
import { changesInWords } from './wording';

export type UpdateResult = DetailedResult<UpdateFields, { problem: UpdateProblem; updated: SecondOrderModel }>;

/** Of the frequencies, in per cent. */
interface Errors {
  before: Float64Array;
  after: Float64Array;
}

const inPercent = (shares: Float64Array): Float64Array => shares.map((share) => 100 * share);
const areAllRelative = ({ definitions }: UpdateProblem): boolean => definitions.every(({ isRelative }) => isRelative);
const modeAxis = (modes: number[]): Axis => ({
  label: 'Model mode',
  categories: modes.map((k) => String(k + 1)),
});

function parameterFigure({ parameters, parameterNames }: UpdateFields, problem: UpdateProblem): Plot {
  const isRelative = areAllRelative(problem);
  const x = indices(parameters.length);
  const shown = (values: Float64Array): Float64Array => (isRelative ? inPercent(values) : values);
  const bounds = [problem.lower, problem.upper].filter((values) => values.some(Number.isFinite));
  const series: Series[] = [
    { name: 'Updated', style: 'bars', x, y: shown(parameters) },
    ...bounds.map((values): Series => ({ name: 'Bounds', style: 'crosses', x, y: shown(values) })),
  ];
  return {
    type: 'plot',
    id: 'parameters',
    title: 'Changes of stiffness',
    x: { label: 'Parameter', categories: parameterNames },
    panels: [{ y: isRelative ? { label: 'Change', unit: '%' } : { label: 'Value' }, series }],
  };
}

function errorFigure({ modes }: UpdateFields, { before, after }: Errors): Plot {
  const x = indices(modes.length);
  const series: Series[] = [
    { name: 'Before', x, y: before, style: 'bars' },
    { name: 'Updated', x, y: after, style: 'bars' },
  ];
  return {
    type: 'plot',
    id: 'frequency-errors',
    title: 'Frequency errors',
    x: modeAxis(modes),
    panels: [{ y: { label: 'Error', unit: '%' }, series }],
  };
}

function sensitivityFigure({ parameterNames, modes, frequencies, sensitivity }: UpdateFields): HeatMap {
  const weights = frequencies.map((omega) => 1 / omega);
  return {
    type: 'heat-map',
    id: 'sensitivity',
    title: 'Sensitivities',
    caption:
      'The relative change of a frequency for a unit of a parameter. Columns that look alike are hard to tell apart.',
    x: { label: 'Parameter', categories: parameterNames },
    y: modeAxis(modes),
    value: { label: 'Sensitivity' },
    cells: toRows(scaleSides(weights, sensitivity, null)),
  };
}

function parameterTable({ parameters }: UpdateFields, problem: UpdateProblem): Table {
  const heading = { id: 'parameters', title: 'Parameters' };
  if (!areAllRelative(problem)) {
    const rows = problem.definitions.map(({ name }, j) => [name, parameters[j]]);
    return { ...heading, columns: [{ label: 'Parameter' }, { label: 'Value' }], rows };
  }
  return {
    ...heading,
    columns: [
      { label: 'Parameter' },
      { label: 'Change', unit: '%' },
      { label: 'Stiffness before' },
      { label: 'Stiffness after' },
    ],
    rows: problem.definitions.map(({ name, nominal }, j) => {
      const change = Number((100 * parameters[j]).toFixed(3));
      return [name, change, nominal ?? null, nominal ? nominal * (1 + parameters[j]) : null];
    }),
  };
}

function frequencyTable(fields: UpdateFields, { before, after }: Errors): Table {
  return {
    id: 'frequencies',
    title: 'Frequencies',
    columns: [
      { label: 'Model mode' },
      ...['Measured', 'Before', 'Updated'].map((label) => ({ label, unit: 'rad/s' })),
      ...['Error before', 'Error after'].map((label) => ({ label, unit: '%' })),
    ],
    rows: fields.modes.map((k, i) => [
      k + 1,
      fields.measuredFrequencies[i],
      fields.initialFrequencies[i],
      fields.frequencies[i],
      before[i],
      Number(after[i].toFixed(6)),
    ]),
  };
}

function testResponseFigure({ details: { problem, updated } }: UpdateResult, options: UpdateOptions): Figure[] {
  if (!options.responses) return [];
  return responseFigure(options.responses, minimum(problem.measured), [
    { name: 'Before', model: structureAsTested(problem, problem.start, options) },
    { name: 'Updated', model: updated },
  ]);
}

export function presentUpdate(result: UpdateResult, options: UpdateOptions): View {
  const { fields } = result;
  const { problem } = result.details;
  const errors = {
    before: inPercent(frequencyErrors(fields.initialFrequencies, problem.measured)),
    after: inPercent(frequencyErrors(fields.frequencies, problem.measured)),
  };
  return {
    summary:
      `${changesInWords(problem.definitions, fields.parameters)} The largest frequency error goes ` +
      `from ${maxAbs(errors.before).toFixed(2)} % to ${maxAbs(errors.after).toFixed(2)} %.`,
    values: [
      { label: 'Steps', value: fields.iterations },
      { label: 'Starts', value: fields.starts },
      { label: 'Determined', value: `${fields.rank} of ${fields.parameters.length} parameters` },
    ],
    figures: [
      ...testResponseFigure(result, options),
      parameterFigure(fields, problem),
      errorFigure(fields, errors),
      sensitivityFigure(fields),
    ],
    tables: [parameterTable(fields, problem), frequencyTable(fields, errors)],
  };
}

/** Without measurements there is no error to show, and no change. */
export function presentSensitivities(fields: UpdateFields): View {
  const { modes, frequencies, parameters, rank } = fields;
  const ownFrequencies: Table = {
    id: 'frequencies',
    title: 'Frequencies',
    columns: [{ label: 'Model mode' }, { label: "The model's frequency", unit: 'rad/s' }],
    rows: modes.map((k, i) => [k + 1, frequencies[i]]),
  };
  return {
    summary:
      "Nothing was measured, so nothing is updated. These are the sensitivities of the model's own " +
      `${counted(modes.length, 'frequency', 'frequencies')} to ${counted(parameters.length, 'parameter')}.`,
    values: [
      {
        label: 'A test of these modes would determine',
        value: `${rank} of ${parameters.length} parameters`,
      },
    ],
    figures: [sensitivityFigure(fields)],
    tables: [ownFrequencies],
  };
}
