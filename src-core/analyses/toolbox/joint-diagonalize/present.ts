import { counted, formatNumber } from '../../../base/format';
import type { Plot, View } from '../../../figures/view';
import { indices, maximum, minimum } from '../../../linalg/vector';
import { numberedRows } from '../shared/numbered-rows';
import type { DiagonalizationFields } from './results';

/**
 * The axis reaches this factor beyond the values, so that changes in the last digits look as flat
 * as they are.
 */
const AXIS_MARGIN = 4;

function historyFigure(history: number[]): Plot {
  const least = minimum(history);
  const range = { scale: 'log' as const, min: least / AXIS_MARGIN, max: maximum(history) * AXIS_MARGIN };
  const sums = { name: 'Sum', x: history.map((_, k) => k + 1), y: history };
  return {
    type: 'plot',
    id: 'sweeps',
    title: 'Progress of the sweeps',
    caption: 'It levels off at the noise in the matrices.',
    x: { label: 'Sweep', integer: true },
    panels: [
      {
        y: { label: 'Squares off the diagonals', ...(least > 0 ? range : {}) },
        series: [
          { ...sums, style: 'line' },
          { ...sums, style: 'points' },
        ],
      },
    ],
  };
}

export function presentDiagonalization({ eigenvalues, offDiagonal, history, condition }: DiagonalizationFields): View {
  const family = `${counted(eigenvalues.cols, 'matrix', 'matrices')} of order ${eigenvalues.rows}`;
  const matrixColumns = indices(eigenvalues.cols).map((k) => ({ label: `Matrix ${k + 1}` }));
  return {
    summary: `After ${counted(history.length, 'sweep')}, the squares off the diagonals of ${family} add up to ${formatNumber(offDiagonal, 3)}.`,
    values: [
      { label: 'Squares off the diagonals', value: offDiagonal },
      { label: 'Sweeps', value: history.length },
      { label: 'Condition of P', value: condition },
    ],
    figures: [historyFigure(history)],
    tables: [
      {
        id: 'eigenvalues',
        title: 'Joint eigenvalues',
        columns: [{ label: 'Mode' }, ...matrixColumns],
        rows: numberedRows(eigenvalues),
      },
    ],
  };
}
