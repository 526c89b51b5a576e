import { formatNumber } from '../../../base/format';
import type { HeatMap, KeyValue, Plot, Series, View } from '../../../figures/view';
import { indices } from '../../../linalg/vector';
import { expandedSystem } from '../../../methods/polynomials/expanded-system';
import { BivariateMacaulay } from '../../../methods/polynomials/fast-macaulay/matrix';
import type { ModelNullSpace } from '../../../methods/polynomials/fast-macaulay/model-null-space';
import type { BivariateNullSpace } from '../../../methods/polynomials/fast-macaulay/null-space';
import { withoutEmptySeries } from '../../shared/polynomials/figures';
import { equationTable } from '../../shared/polynomials/tables';
import type { NullSpaceRequest } from './options';

/** Along each side of the heat map. A larger matrix shows the largest entry in each cell. */
const MAX_CELLS = 150;

function rankFigure({ rank, sizes, fast }: BivariateNullSpace): Plot {
  const label = fast ? 'Pivot' : 'Singular value';
  const series = (name: string, places: number[]): Series => ({
    name,
    style: 'points',
    x: places.map((k) => k + 1),
    y: places.map((k) => sizes[k]),
  });
  const places = indices(sizes.length).filter((k) => sizes[k] > 0);
  const kept = places.filter((k) => k < rank);
  const cut = places.filter((k) => k >= rank);
  return {
    type: 'plot',
    id: 'macaulay-rank',
    title: `${label}s`,
    caption: rank < sizes.length ? 'A wide drop at the cut makes the rank certain.' : 'Nothing remained to be cut.',
    x: { label: 'Index', integer: true, min: 0, max: Math.ceil(1.05 * sizes.length + 0.5) },
    panels: [
      {
        y: { label, scale: 'log' },
        series: withoutEmptySeries([series('Kept', kept), series('Cut', cut)]),
        marks: [{ label: `Rank ${formatNumber(rank)}`, x: rank + 0.5 }],
      },
    ],
  };
}

function patternFigure(M: BivariateMacaulay): HeatMap {
  const height = Math.min(M.rows, MAX_CELLS);
  const width = Math.min(M.cols, MAX_CELLS);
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

export function presentNullSpace(space: ModelNullSpace, { model, options }: NullSpaceRequest): View {
  const { method, degree, residual, found, polynomials } = space;
  const M = new BivariateMacaulay(polynomials, degree);
  const nullity = found.basis.cols;
  const values: KeyValue[] = [
    { label: 'Nullity', value: nullity },
    { label: 'Rank', value: found.rank },
    { label: 'Residual', value: residual },
    { label: 'Method', value: method },
  ];
  if (found.fast) {
    values.push({ label: 'Displacement rank', value: found.fast.displacementRank });
    values.push({ label: 'Gap between nodes', value: found.fast.gap });
  }
  return {
    summary: `The ${M.rows} × ${M.cols} Macaulay matrix of degree ${degree} has a null space of dimension ${nullity}.`,
    values,
    figures: [rankFigure(found), patternFigure(M)],
    tables: [equationTable(model, expandedSystem(model, options.basis).given)],
  };
}
