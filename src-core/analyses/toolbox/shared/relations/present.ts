import { counted, formatNumber } from '../../../../base/format';
import type { Cell, View } from '../../../../figures/view';
import * as complexMatrix from '../../../../linalg/complex-matrix';
import type { Dense } from '../../../../linalg/complex-matrix';
import { indices, maximum, minimum } from '../../../../linalg/vector';

interface Fields {
  eigenvalues: Dense;
  offDiagonal: number;
  history: number[];
  condition: number;
}

/** Numbered from 1. */
export function numberedRows(A: Dense): Cell[][] {
  const Z = complexMatrix.from(A);
  const cellOf = (i: number, k: number): Cell => {
    const value = complexMatrix.entry(Z, i, k);
    return value.im === 0 ? value.re : value;
  };
  return indices(A.rows).map((i) => [i + 1, ...indices(A.cols).map((k) => cellOf(i, k))]);
}

export function presentDiagonalization({ eigenvalues, offDiagonal, history, condition }: Fields): View {
  const { rows, cols } = eigenvalues;
  // At least a decade, so that changes in the last digits look as flat as they are.
  const least = minimum(history);
  const most = maximum(history);
  const decades = least > 0 ? { scale: 'log' as const, min: least / 4, max: most * 4 } : {};
  return {
    summary: `After ${counted(history.length, 'sweep')}, the squares off the diagonals of ${counted(cols, 'matrix', 'matrices')} of order ${rows} add up to ${formatNumber(offDiagonal, 3)}.`,
    values: [
      { label: 'Squares off the diagonals', value: offDiagonal },
      { label: 'Sweeps', value: history.length },
      { label: 'Condition of P', value: condition },
    ],
    figures: [
      {
        type: 'plot',
        id: 'sweeps',
        title: 'Progress of the sweeps',
        caption: 'It levels off at the noise in the matrices.',
        x: { label: 'Sweep', integer: true },
        panels: [
          {
            y: { label: 'Squares off the diagonals', ...decades },
            series: (['line', 'points'] as const).map((style) => ({
              name: 'Sum',
              x: history.map((_, k) => k + 1),
              y: history,
              style,
            })),
          },
        ],
      },
    ],
    tables: [
      {
        id: 'eigenvalues',
        title: 'Joint eigenvalues',
        columns: [{ label: 'Mode' }, ...indices(cols).map((k) => ({ label: `Matrix ${k + 1}` }))],
        rows: numberedRows(eigenvalues),
      },
    ],
  };
}
