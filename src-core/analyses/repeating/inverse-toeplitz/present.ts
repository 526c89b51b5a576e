import type { Plot, Table, View } from '../../../figures/view';
import { indices } from '../../../linalg/vector';
import type { ToeplitzAnswer } from '../../../methods/inverse/toeplitz/search';
import { presentAnswer } from '../shared/inverse-toeplitz/present';
import type { InverseToeplitzFields } from './results';

export function presentColumn({ method, column }: InverseToeplitzFields, answer: ToeplitzAnswer): View {
  const title = 'First column';
  const distances = indices(column.length);
  const figure: Plot = {
    type: 'plot',
    id: 'column',
    title,
    x: { label: 'Distance from the diagonal', integer: true },
    panels: [{ y: { label: 'Entry' }, series: [{ name: title, x: distances, y: column, style: 'bars' }] }],
  };
  const table: Table = {
    id: 'column',
    title,
    columns: [{ label: 'Distance' }, { label: 'Entry' }],
    rows: distances.map((r) => [r, column[r]]),
  };
  const subject = `A symmetric Toeplitz matrix of order ${column.length}`;
  return presentAnswer(answer, method, { subject, classNames: ['even', 'odd'], figure, table });
}
