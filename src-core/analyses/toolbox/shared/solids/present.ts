import type { Figure } from '../../../../figures/view';
import { entry } from '../../../../linalg/matrix';
import type { Matrix } from '../../../../linalg/types';
import { indices, linspace } from '../../../../linalg/vector';
import type { Integral } from '../../../../methods/quadrature/integrate';
import { holds, type Tetrahedron } from '../../../../methods/quadrature/rules';
import type { Cover } from './cover';

export const SOLID_HELP =
  'The solid is covered with tetrahedra, which are refined until the estimated error is within the tolerance. **cut-cells** follows a shape; **exact-mesh** is for a plain box or mesh. A feature thinner than a quarter of a cell can be missed: fit the box closely, or use more cells. The check integrates again on other nodes, and its limit says how closely that confirms the answer.';
export const SOLID_REFERENCES = ['K. Georg and R. Widmann, "Adaptive quadratures over volumes", 1990.'];

export function errorFigure({ history }: Integral): Figure {
  const series = [
    {
      name: 'Estimate',
      x: history.map((step) => step.evaluations),
      y: history.map((step) => step.error || NaN),
      style: 'points' as const,
    },
  ];
  return {
    type: 'plot',
    id: 'refinement',
    title: 'Refinement',
    x: { label: 'Evaluations' },
    panels: [{ y: { label: 'Estimated relative error', scale: 'log' }, series }],
  };
}

/** Which points of a raster in the plane of axes a and b lie in the solid, by columns. */
function rasterSection(
  { tetrahedra, shape }: Cover,
  through: number[],
  [a, b]: number[],
  [xs, ys]: Float64Array[],
): boolean[][] {
  const inside = Array.from(xs, () => new Array<boolean>(ys.length).fill(false));
  const p = Float64Array.from(through);
  const ends = (t: Tetrahedron, axis: number): number[] =>
    [Math.min, Math.max].map((pick) => pick(t[axis], t[3 + axis], t[6 + axis], t[9 + axis]));
  const within = (grid: Float64Array, [low, high]: number[]): number[] =>
    indices(grid.length).filter((k) => grid[k] >= low && grid[k] <= high);
  for (const t of tetrahedra) {
    const [low, high] = ends(t, 3 - a - b);
    if (p[3 - a - b] < low || p[3 - a - b] > high) continue;
    const rows = within(ys, ends(t, b));
    for (const i of within(xs, ends(t, a)))
      for (const j of rows) {
        p[a] = xs[i];
        p[b] = ys[j];
        inside[i][j] ||= holds(t, p) && (!shape || shape(p) <= 0);
      }
  }
  return inside;
}

/** Three hatched sections of the solid through a point, with the projections of any axes. */
export function sections(
  cover: Cover,
  through: number[] = cover.bounds.map(([low, high]) => (low + high) / 2),
  axes?: Matrix,
): Figure[] {
  const { bounds } = cover;
  return [
    [0, 1],
    [0, 2],
    [1, 2],
  ].map(([a, b]) => {
    const [x, y]: number[][] = [[], []];
    const places = linspace(bounds[a][0], bounds[a][1], 150);
    const heights = linspace(bounds[b][0], bounds[b][1], 300);
    rasterSection(cover, through, [a, b], [places, heights]).forEach((inside, i) =>
      // One vertical stroke for each run of points inside.
      inside.forEach((isInside, k) => {
        if (!isInside || inside[k - 1]) return;
        const last = [...inside, false].indexOf(false, k) - 1;
        x.push(places[i], places[i], NaN);
        y.push(heights[k], heights[last], NaN);
      }),
    );
    const length = Math.min(...[a, b].map((axis) => bounds[axis][1] - bounds[axis][0])) / 2;
    const lines = axes
      ? [0, 1, 2].map((k) => ({
          name: `Axis ${k + 1}`,
          x: [through[a], through[a] + length * entry(axes, a, k)],
          y: [through[b], through[b] + length * entry(axes, b, k)],
        }))
      : [];
    return {
      type: 'plot',
      id: `section-${a}${b}`,
      title: `Section in ${'xyz'[a]} and ${'xyz'[b]}`,
      equalScales: true,
      x: { label: 'xyz'[a] },
      panels: [
        {
          y: { label: 'xyz'[b] },
          series: [{ name: 'Solid', x, y, muted: true }, ...lines],
          marks: axes && [{ label: 'Centroid', x: through[a], y: through[b] }],
        },
      ],
    };
  });
}
