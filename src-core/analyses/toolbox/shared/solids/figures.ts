/** The figures that the analyses of a solid share. */
import type { Plot, Series } from '../../../../figures/view';
import { entry } from '../../../../linalg/matrix';
import type { Matrix } from '../../../../linalg/types';
import { indices } from '../../../../linalg/vector';
import type { Cover } from '../../../../methods/quadrature/cover';
import type { Integral } from '../../../../methods/quadrature/integrand';
import { hatchSection, type SectionPlane } from '../../../../methods/quadrature/section';

const AXIS_NAMES = ['x', 'y', 'z'];
const PLANES = [
  { horizontal: 0, vertical: 1 },
  { horizontal: 0, vertical: 2 },
  { horizontal: 1, vertical: 2 },
];

export function refinementFigure({ history }: Integral): Plot {
  const x = history.map(({ evaluations }) => evaluations);
  const y = history.map(({ error }) => error || NaN);
  const series: Series[] = [{ name: 'Estimate', x, y, style: 'points' }];
  return {
    type: 'plot',
    id: 'refinement',
    title: 'Refinement',
    x: { label: 'Evaluations' },
    panels: [{ y: { label: 'Estimated relative error', scale: 'log' }, series }],
  };
}

/** The projections of the axes, from the point through which the plane goes. */
function axisLines({ bounds }: Cover, { horizontal, vertical, through }: SectionPlane, axes: Matrix): Series[] {
  const extent = (axis: number): number => bounds[axis][1] - bounds[axis][0];
  const length = Math.min(extent(horizontal), extent(vertical)) / 2;
  const ends = (axis: number, k: number): number[] => [through[axis], through[axis] + length * entry(axes, axis, k)];
  return indices(3).map((k) => ({
    name: `Axis ${k + 1}`,
    x: ends(horizontal, k),
    y: ends(vertical, k),
  }));
}

function sectionFigure(cover: Cover, plane: SectionPlane, axes?: Matrix): Plot {
  const { horizontal, vertical, through } = plane;
  const strokes = hatchSection(cover, plane);
  const solid: Series = {
    name: 'Solid',
    x: strokes.flatMap(({ x }) => [x, x, NaN]),
    y: strokes.flatMap(({ bottom, top }) => [bottom, top, NaN]),
    muted: true,
  };
  const series = axes ? [solid, ...axisLines(cover, plane, axes)] : [solid];
  const marks = axes && [{ label: 'Centroid', x: through[horizontal], y: through[vertical] }];
  return {
    type: 'plot',
    id: `section-${horizontal}${vertical}`,
    title: `Section in ${AXIS_NAMES[horizontal]} and ${AXIS_NAMES[vertical]}`,
    equalScales: true,
    x: { label: AXIS_NAMES[horizontal] },
    panels: [{ y: { label: AXIS_NAMES[vertical] }, series, marks }],
  };
}

/**
 * Three hatched sections: through the middle of the bounds, or through a body's centroid with its
 * principal axes.
 */
export function sectionFigures(cover: Cover, body?: { centroid: number[]; principalAxes: Matrix }): Plot[] {
  const through = body?.centroid ?? cover.bounds.map(([low, high]) => (low + high) / 2);
  return PLANES.map((plane) => sectionFigure(cover, { ...plane, through }, body?.principalAxes));
}
