import type { HeatMap, View } from '../../../figures/view';
import { toRows } from '../../../linalg/matrix';
import { indices } from '../../../linalg/vector';
import type { ToeplitzAnswer } from '../../../methods/inverse/toeplitz/search';
import { matrixTable } from '../../shared/matrix-table';
import { presentAnswer } from '../shared/inverse-toeplitz/present';
import type { InverseBlockToeplitzFields } from './results';

export function presentGenerator({ method, generator }: InverseBlockToeplitzFields, answer: ToeplitzAnswer): View {
  const { rows: l, cols: k } = generator;
  const figure: HeatMap = {
    type: 'heat-map',
    id: 'generator',
    title: 'Generator',
    x: { label: 'Distance within a block', categories: indices(k).map(String) },
    y: { label: 'Distance between blocks', categories: indices(l).map(String) },
    value: { label: 'Entry' },
    cells: toRows(generator),
  };
  return presentAnswer(answer, method, {
    subject: `A matrix of ${l} × ${l} Toeplitz blocks of order ${k}`,
    classNames: ['even, even', 'even, odd', 'odd, even', 'odd, odd'],
    figure,
    table: matrixTable('generator', 'Generator', generator, 'Block', String, (j) => `Distance ${j}`),
  });
}
