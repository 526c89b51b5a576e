import { counted, formatNumber } from '../../../base/format';
import type { Plot, Table, View } from '../../../figures/view';
import { maxAbs } from '../../../linalg/vector';
import type { DetailedResult } from '../../analysis';
import { convergenceFigure } from '../../shared/convergence';
import type { FitFields } from './results';

export type FitResult = DetailedResult<
  FitFields,
  { targets: Float64Array; initialEigenvalues: Float64Array; start: Float64Array }
>;

/** Of the line that stands for an eigenvalue, where columns lie 1 apart. */
const HALF_WIDTH = 0.4;

/** A diagram of energy levels: a column for each list, with a short line at each eigenvalue. */
function levelFigure(columns: { name: string; levels: Float64Array }[]): Plot {
  const series = columns.map(({ name, levels }, place) => ({
    name,
    x: [...levels].flatMap(() => [place - HALF_WIDTH, place + HALF_WIDTH, NaN]),
    y: [...levels].flatMap((level) => [level, level, NaN]),
  }));
  return {
    type: 'plot',
    id: 'levels',
    title: 'Levels',
    x: { label: '', categories: columns.map(({ name }) => name) },
    panels: [{ y: { label: 'Eigenvalue' }, series }],
  };
}

export function presentFit({ fields, details }: FitResult): View {
  const { targets, initialEigenvalues, start } = details;
  const { parameters, eigenvalues, iterations } = fields;
  const errors = eigenvalues.map((value, i) => value - targets[i]);
  const levels = levelFigure([
    { name: 'Start', levels: initialEigenvalues },
    { name: 'Target', levels: targets },
    { name: 'Fitted', levels: eigenvalues },
  ]);
  const parameterTable: Table = {
    id: 'parameters',
    title: 'Parameters',
    columns: [{ label: 'Parameter' }, { label: 'Start' }, { label: 'Fitted' }],
    rows: Array.from(parameters, (value, j) => [`x${j + 1}`, start[j], value]),
  };
  const eigenvalueTable: Table = {
    id: 'eigenvalues',
    title: 'Eigenvalues',
    columns: [{ label: 'Target' }, { label: 'Start' }, { label: 'Fitted' }, { label: 'Error' }],
    rows: Array.from(targets, (target, i) => [target, initialEigenvalues[i], eigenvalues[i], errors[i]]),
  };
  const subject = fields.converged ? 'The fit' : 'The unfinished fit';
  return {
    summary:
      `${subject} of ${counted(parameters.length, 'parameter')} meets ${counted(targets.length, 'eigenvalue')} ` +
      `to within ${formatNumber(maxAbs(errors), 2)}, after ${counted(iterations, 'step')}.`,
    values: [
      { label: 'Method', value: fields.method },
      { label: 'Objective', value: fields.objective },
      { label: 'Rank', value: fields.rank },
    ],
    figures: [levels, convergenceFigure('Objective', fields.history, { first: 0 })],
    tables: [parameterTable, eigenvalueTable],
  };
}
