/** The view that the plain and the block analysis share. */
import { formatNumber } from '../../../../base/format';
import type { Figure, Plot, Series, Table, View } from '../../../../figures/view';
import { indices } from '../../../../linalg/vector';
import type { ToeplitzAnswer } from '../../../../methods/inverse/toeplitz/search';
import { convergenceFigure } from '../../../shared/convergence';

/** What each analysis shows in its own way. */
interface MatrixView {
  /** The matrix, as the subject of a sentence. */
  subject: string;
  classNames: string[];
  figure: Figure;
  table: Table;
}

function spectrumFigure({ wanted, achieved }: ToeplitzAnswer, classNames: string[]): Plot {
  const series = classNames.flatMap((name, c): Series[] => {
    const x = indices(wanted[c].length).map((i) => i + 1);
    return [
      { name: `Wanted, ${name}`, x, y: wanted[c], style: 'circles' },
      { name: `Achieved, ${name}`, x, y: achieved[c], style: 'crosses' },
    ];
  });
  return {
    type: 'plot',
    id: 'spectrum',
    title: 'Eigenvalues by parity',
    x: { label: 'Place within its parity', integer: true },
    panels: [{ y: { label: 'Eigenvalue' }, series }],
  };
}

function spectrumTable({ wanted, achieved }: ToeplitzAnswer, classNames: string[]): Table {
  return {
    id: 'eigenvalues',
    title: 'Eigenvalues',
    columns: [{ label: 'Parity' }, { label: 'Wanted' }, { label: 'Achieved' }],
    rows: classNames.flatMap((name, c) => Array.from(wanted[c], (value, i) => [name, value, achieved[c][i]])),
  };
}

export function presentAnswer(answer: ToeplitzAnswer, method: string, matrix: MatrixView): View {
  const { residual, condition, history } = answer;
  return {
    summary: `${matrix.subject} has the wanted eigenvalues, to within ${formatNumber(residual, 2)}.`,
    values: [
      { label: 'Method', value: method },
      { label: 'Steps', value: history.length - 1 },
      { label: 'Eigenvalue error', value: residual },
      { label: 'Condition number', value: condition },
    ],
    figures: [
      spectrumFigure(answer, matrix.classNames),
      matrix.figure,
      convergenceFigure('Eigenvalue error', history, { first: 0 }),
    ],
    tables: [matrix.table, spectrumTable(answer, matrix.classNames)],
  };
}
