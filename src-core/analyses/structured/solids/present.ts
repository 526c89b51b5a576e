import type { Figure } from '../../../figures/view';
import { linspace } from '../../../linalg/vector';
import type { Matrix } from '../../../linalg/types';
import { entry } from '../../../linalg/matrix';
import type { Cover } from './cover';
import type { Integral } from './integrate';

export const SOLID_HELP =
  'The solid is covered with tetrahedra, which are refined until the estimated error is within the tolerance. **cut-cells** follows a shape; **exact-mesh** is for a plain box or mesh. A feature thinner than a quarter of a cell can be missed: fit the box closely, or use more cells.';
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

/** Three hatched sections of a shape through a point, with the projections of any axes. */
export function sections(
  { shape, bounds }: Cover,
  through: number[] = bounds.map(([low, high]) => (low + high) / 2),
  axes?: Matrix,
): Figure[] {
  if (!shape) return [];
  const length = Math.min(...bounds.map(([low, high]) => high - low)) / 2;
  return [
    [0, 1],
    [0, 2],
    [1, 2],
  ].map(([a, b]) => {
    const p = Float64Array.from(through);
    const [x, y]: number[][] = [[], []];
    const heights = linspace(bounds[b][0], bounds[b][1], 400);
    for (p[a] of linspace(bounds[a][0], bounds[a][1], 150)) {
      const inside = Array.from(heights, (height) => shape(p.with(b, height)) <= 0);
      // One vertical stroke for each run of points inside.
      inside.forEach((isInside, k) => {
        if (!isInside || inside[k - 1]) return;
        const last = [...inside, false].indexOf(false, k) - 1;
        x.push(p[a], p[a], NaN);
        y.push(heights[k], heights[last], NaN);
      });
    }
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
