import { formatNumber } from '../../../base/format';
import type { HeatMap, Plot, Series } from '../../../figures/view';
import { indices } from '../../../linalg/vector';
import type { BivariateMacaulay } from '../../../methods/polynomials/macaulay/matrix';
import type { NullSpace } from '../../../methods/polynomials/macaulay/null-space';
import { withPoints } from '../../shared/polynomials/figures';

const MAX_CELLS = 150;

export function rankFigure({ rank, sizes, fast }: NullSpace): Plot {
  const label = fast ? 'Pivot' : 'Singular value';
  const series = (name: string, places: number[]): Series => ({
    name,
    style: 'points',
    x: places.map((k) => k + 1),
    y: places.map((k) => sizes[k]),
  });
  const places = indices(sizes.length).filter((k) => sizes[k] > 0);
  return {
    type: 'plot',
    id: 'macaulay-rank',
    title: `${label}s`,
    caption: rank < sizes.length ? 'A wide drop at the cut makes the rank certain.' : 'Nothing remained to be cut.',
    x: { label: 'Index', integer: true, min: 0, max: Math.ceil(1.05 * sizes.length + 0.5) },
    panels: [
      {
        y: { label, scale: 'log' },
        series: withPoints([
          series(
            'Kept',
            places.filter((k) => k < rank),
          ),
          series(
            'Cut',
            places.filter((k) => k >= rank),
          ),
        ]),
        marks: [{ label: `Rank ${formatNumber(rank)}`, x: rank + 0.5 }],
      },
    ],
  };
}

export function patternFigure(M: BivariateMacaulay): HeatMap {
  const [height, width] = [M.rows, M.cols].map((size) => Math.min(size, MAX_CELLS));
  const cells = indices(height).map(() => new Float64Array(width));
  for (const block of M.blocks) {
    for (const a of indices(block.height)) {
      const line = cells[Math.floor(((block.top + a) * height) / M.rows)];
      M.visitRow(block, a, (column, re, im) => {
        const cell = Math.floor((column * width) / M.cols);
        line[cell] = Math.max(line[cell], Math.abs(re), Math.abs(im));
      });
    }
  }
  return {
    type: 'heat-map',
    id: 'macaulay-pattern',
    title: 'The Macaulay matrix',
    caption: 'A row for each multiple of an equation, counted upwards, and a column for each monomial.',
    x: { label: 'Column', min: 0.5, max: M.cols + 0.5, integer: true },
    y: { label: 'Row', min: 0.5, max: M.rows + 0.5, integer: true },
    value: { label: 'Size of the entry' },
    cells: cells.map((line) => line.map((size) => size || NaN)),
  };
}
