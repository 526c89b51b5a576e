import { counted, formatNumber } from '../../../base/format';
import type { Series, View } from '../../../figures/view';
import type { Matrix } from '../../../linalg/types';
import { maxAbs } from '../../../linalg/vector';
import type { DetailedResult } from '../../analysis';
import { convergenceFigure } from '../../shared/convergence';

export interface FitFields {
  method: string;
  parameters: Float64Array;
  eigenvalues: Float64Array;
  /** Their eigenvectors; for a complex P + iQ those of [P -Q; Q P], two for each eigenvalue. */
  vectors: Matrix;
  objective: number;
  converged: boolean;
  rank: number;
  iterations: number;
  history: number[];
}

export type FitResult = DetailedResult<FitFields, Record<'targets' | 'initial' | 'start', Float64Array>>;

const rungs = (name: string, levels: Float64Array, place: number): Series => ({
  name,
  x: [...levels].flatMap(() => [place - 0.4, place + 0.4, NaN]),
  y: [...levels].flatMap((level) => [level, level, NaN]),
});

export function presentFit({ fields, details }: FitResult): View {
  const { targets, initial, start } = details;
  const { parameters, eigenvalues, iterations } = fields;
  const errors = eigenvalues.map((value, i) => value - targets[i]);
  const ladder = Object.entries({ Start: initial, Target: targets, Fitted: eigenvalues });
  return {
    summary:
      `${fields.converged ? 'The fit' : 'The unfinished fit'} of ${counted(parameters.length, 'parameter')} meets ` +
      `${counted(targets.length, 'eigenvalue')} to within ${formatNumber(maxAbs(errors), 2)}, after ${counted(iterations, 'step')}.`,
    values: [
      { label: 'Method', value: fields.method },
      { label: 'Objective', value: fields.objective },
      { label: 'Rank', value: fields.rank },
    ],
    figures: [
      {
        type: 'plot',
        id: 'levels',
        title: 'Levels',
        x: { label: '', categories: ladder.map(([name]) => name) },
        panels: [{ y: { label: 'Eigenvalue' }, series: ladder.map(([name, levels], k) => rungs(name, levels, k)) }],
      },
      convergenceFigure('Objective', fields.history, { first: 0 }),
    ],
    tables: [
      {
        id: 'parameters',
        title: 'Parameters',
        columns: ['Parameter', 'Start', 'Fitted'].map((label) => ({ label })),
        rows: Array.from(parameters, (value, j) => [`x${j + 1}`, start[j], value]),
      },
      {
        id: 'eigenvalues',
        title: 'Eigenvalues',
        columns: ['Target', 'Start', 'Fitted', 'Error'].map((label) => ({ label })),
        rows: Array.from(targets, (value, i) => [value, initial[i], eigenvalues[i], errors[i]]),
      },
    ],
  };
}
