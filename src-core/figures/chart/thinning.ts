/** Drops the points of a long series that no screen or printer could show. */
import type { Axis, Series } from '../view';
import { isDrawable, type Range } from './ticks';

/** Columns across the visible range: about one for each pixel of a wide window. */
const COLUMNS = 1200;
/** A cloud keeps one point in each cell of a grid this fine, which is finer than its markers. */
const CLOUD_CELLS = 300;

export interface Viewport {
  x: Axis;
  y: Axis;
  across: Range;
  up: Range;
}

/** From a value to its cell; all that lies beyond an end shares one cell there. */
function cellFinder(axis: Axis, [min, max]: Range, cells: number): (value: number) => number {
  const place = axis.scale === 'log' ? Math.log : (value: number): number => value;
  const start = place(min);
  const scale = cells / (place(max) - place(min));
  return (value) => Math.max(-1, Math.min(cells + 1, Math.floor((place(value) - start) * scale)));
}

/** Where each cell of `cellFinder` starts, from cell -1 on, and where the last one ends. */
function cellEdges(axis: Axis, [min, max]: Range, cells: number): number[] {
  const edge = (_: unknown, k: number): number =>
    axis.scale === 'log' ? min * (max / min) ** (k / cells) : min + ((max - min) * k) / cells;
  return [
    axis.scale === 'log' ? Number.MIN_VALUE : -Number.MAX_VALUE,
    ...Array.from({ length: cells + 2 }, edge),
    Infinity,
  ];
}

export const isJoined = ({ style = 'line' }: Series): boolean =>
  style === 'line' || style === 'dashed' || style === 'steps';

/**
 * The indices to draw, rising. Of each run of points in one column, the first, lowest, highest and last stay (Jugel
 * et al., "M4: A Visualization-Oriented Time Series Data Aggregation", 2014), so peaks and breaks survive, also on
 * curves that turn back. O(points).
 */
export function thin(series: Series, { x, y, across, up }: Viewport): number[] {
  const count = Math.min(series.x.length, series.y.length);
  const kept: number[] = [];
  const drawable = (k: number): boolean => isDrawable(series.x[k], x) && isDrawable(series.y[k], y);
  if (count <= COLUMNS) return Array.from({ length: count }, (_, k) => k);
  if (!isJoined(series) && series.style !== 'bars') {
    const column = cellFinder(x, across, CLOUD_CELLS);
    const row = cellFinder(y, up, CLOUD_CELLS);
    const taken = new Set<number>();
    for (let k = 0; k < count; k++) {
      if (!drawable(k)) continue;
      const cell = column(series.x[k]) * 2 * CLOUD_CELLS + row(series.y[k]);
      if (taken.size < taken.add(cell).size) kept.push(k);
    }
    return kept;
  }
  const column = cellFinder(x, across, COLUMNS);
  const edges = cellEdges(x, across, COLUMNS);
  const xs = series.x;
  const ys = series.y;
  const floor = y.scale === 'log' ? 0 : -Infinity;
  for (let first = 0, end = 1; first < count; first = end++) {
    if (!drawable(first)) {
      if (first > 0 && drawable(first - 1)) kept.push(first);
      continue;
    }
    const own = column(xs[first]);
    const left = edges[own + 1];
    const right = edges[own + 2];
    let lowest = first;
    let highest = first;
    // Comparing with the column's edges saves a logarithm a point.
    for (; end < count && xs[end] >= left && xs[end] < right && ys[end] > floor && ys[end] < Infinity; end++) {
      if (ys[end] < ys[lowest]) lowest = end;
      if (ys[end] > ys[highest]) highest = end;
    }
    kept.push(...new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), end - 1]));
  }
  return kept;
}
