/** Figures that the analyses of a polynomial model share. */
import type { Plot, Series } from '../../../figures/view';
import { indices } from '../../../linalg/vector';
import type { PolynomialSolverDetails } from '../../../methods/polynomials/solve-model';
import type { CoordinateBox } from '../../../numerics/multivariate/box';

/** What fits a page, in a figure's channels or a table's columns. */
export const MAX_VARIABLES_SHOWN = 8;

export interface PointGroup {
  name: string;
  style: Series['style'];
  points: number[][];
}

export const withoutEmptySeries = (series: Series[]): Series[] => series.filter(({ x }) => x.length > 0);

/** The group with coordinate i across and j up. */
function projection({ name, style, points }: PointGroup, i: number, j: number): Series {
  return { name, style, x: points.map((point) => point[i]), y: points.map((point) => point[j]) };
}

/** Points in the plane of two coordinates, over curves. */
export function planePlot(
  titles: Pick<Plot, 'id' | 'title' | 'caption'>,
  names: string[],
  window: CoordinateBox,
  curves: Series[],
  groups: PointGroup[],
): Plot {
  const [x, y] = window.map(([min, max], j) => ({ label: names[j], min, max }));
  const marked = groups.map((group) => projection(group, 0, 1));
  return { type: 'plot', ...titles, x, panels: [{ y, series: withoutEmptySeries([...curves, ...marked]) }] };
}

/** Points in more than two coordinates, with a channel for each pair. */
export function pairsPlot(titles: Pick<Plot, 'id' | 'title'>, names: string[], groups: PointGroup[]): Plot {
  const shown = indices(Math.min(names.length, MAX_VARIABLES_SHOWN));
  const pairs = shown.flatMap((i) => shown.slice(i + 1).map((j) => ({ i, j })));
  const series = pairs.flatMap(({ i, j }, channel) => groups.map((group) => ({ ...projection(group, i, j), channel })));
  return {
    type: 'plot',
    ...titles,
    caption: 'Two coordinates at a time, so that different points may coincide.',
    x: { label: 'First coordinate' },
    channels: pairs.map(({ i, j }) => `${names[i]} across, ${names[j]} up`),
    panels: [{ y: { label: 'Second coordinate' }, series: withoutEmptySeries(series) }],
  };
}

/** One for each variable after `multiresultant`, and none after another method. */
export function scanFigures({ scans = [] }: PolynomialSolverDetails, names: string[]): Plot[] {
  return scans.map(({ points, lambda }, j) => ({
    type: 'plot',
    id: `scan-${j + 1}`,
    title: `Scan of ${names[j]}`,
    caption: 'The curve dips at the coordinate of each solution, and at some values that belong to none.',
    x: { label: names[j] },
    panels: [
      {
        y: { label: 'Least eigenvalue λ', scale: 'log' },
        series: [{ name: 'λ', x: points, y: lambda.map((value) => (value > 0 ? value : NaN)) }],
      },
    ],
  }));
}
