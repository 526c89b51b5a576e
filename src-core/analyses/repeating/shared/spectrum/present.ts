/** The view of chosen eigenvalues of a chain or a ring, and of their modes. */
import { counted, formatNumber } from '../../../../base/format';
import type { Plot, Series, Table, View } from '../../../../figures/view';
import { column } from '../../../../linalg/matrix';
import type { Matrix } from '../../../../linalg/types';
import { indices } from '../../../../linalg/vector';

/** More eigenvalues than this are drawn as a line. */
const MAX_POINTS = 200;
const MAX_TABLE_ROWS = 500;
/** Above this many stations fewer modes are drawn, to keep the view small. */
const MAX_SHORT_LENGTH = 10_000;
const MAX_MODES_DRAWN = { short: 40, long: 4 };

function eigenvalueFigure(eigenvalues: Float64Array, first: number): Plot {
  const series: Series = {
    name: 'Eigenvalue',
    x: indices(eigenvalues.length).map((k) => first + k),
    y: eigenvalues,
    style: eigenvalues.length > MAX_POINTS ? 'line' : 'points',
  };
  return {
    type: 'plot',
    id: 'eigenvalues',
    title: 'Eigenvalues',
    x: { label: 'Index', integer: true },
    panels: [{ y: { label: 'Eigenvalue' }, series: [series] }],
  };
}

function modeFigure(vectors: Matrix, first: number): Plot {
  const maxDrawn = vectors.rows > MAX_SHORT_LENGTH ? MAX_MODES_DRAWN.long : MAX_MODES_DRAWN.short;
  const drawn = indices(Math.min(vectors.cols, maxDrawn));
  const x = indices(vectors.rows);
  const series = drawn.map((k) => ({ name: 'Mode', channel: k, x, y: column(vectors, k).slice() }));
  return {
    type: 'plot',
    id: 'station-modes',
    title: 'Mode shapes',
    x: { label: 'Station', integer: true },
    channels: drawn.map((k) => `Index ${first + k}`),
    panels: [{ y: { label: 'Displacement' }, series }],
  };
}

function eigenvalueTable(eigenvalues: Float64Array, first: number): Table {
  const listed = eigenvalues.subarray(0, MAX_TABLE_ROWS);
  const isCut = listed.length < eigenvalues.length;
  return {
    id: 'eigenvalues',
    title: 'Eigenvalues',
    columns: [{ label: 'Index' }, { label: 'Eigenvalue' }, { label: 'Natural frequency', unit: 'rad/s' }],
    rows: Array.from(listed, (value, k) => [first + k, value, value >= 0 ? Math.sqrt(value) : null]),
    note: isCut ? `The first ${MAX_TABLE_ROWS}. Export the data for all of them.` : undefined,
  };
}

/** @param first The index of the first eigenvalue. */
export function presentSpectrum(
  { method, eigenvalues, vectors }: { method: string; eigenvalues: Float64Array; vectors?: Matrix },
  first: number,
): View {
  const figures = [eigenvalueFigure(eigenvalues, first)];
  if (vectors) figures.push(modeFigure(vectors, first));
  const lowest = formatNumber(eigenvalues[0]);
  const highest = formatNumber(eigenvalues.at(-1)!);
  return {
    summary: `${counted(eigenvalues.length, 'eigenvalue')}, from ${lowest} to ${highest}.`,
    values: [{ label: 'Method', value: method }],
    figures,
    tables: [eigenvalueTable(eigenvalues, first)],
  };
}
