import { counted, formatNumber } from '../../../base/format';
import type { Figure, View } from '../../../figures/view';
import { indices, linspace } from '../../../linalg/vector';
import type { Iteration } from '../../../methods/linear-systems/chebyshev';
import { reach } from '../../../methods/linear-systems/ellipse';

export type SolutionFields = { method: string; x: Float64Array; residual: number } & Partial<Iteration>;

function solutionFigure(x: Float64Array, [nx, ny, nz = 1]: number[]): Figure {
  if (!ny)
    return {
      type: 'plot',
      id: 'solution',
      title: 'Solution',
      x: { label: 'Index', integer: true },
      panels: [{ y: { label: 'x' }, series: [{ name: 'x', x: indices(x.length), y: x }] }],
    };
  const start = (nz >> 1) * nx * ny;
  return {
    type: 'heat-map',
    id: 'solution-map',
    title: nz > 1 ? 'Solution in the middle layer' : 'Solution',
    x: { label: 'x', min: 0, max: 1 },
    y: { label: 'y', min: 0, max: 1 },
    value: { label: 'Solution' },
    cells: indices(ny).map((j) => x.slice(start + j * nx, start + (j + 1) * nx)),
  };
}

export function presentSolution(
  { method, x, residual, history, fits = [], ellipse }: SolutionFields,
  size: number[],
): View {
  const figures = [solutionFigure(x, size)];
  if (history) {
    const series = [
      { name: 'Residual', x: indices(history.length), y: history },
      {
        name: 'Fits',
        x: fits.map((fit) => fit.iteration),
        y: fits.map((fit) => history[fit.iteration]),
        style: 'circles' as const,
      },
    ];
    figures.push({
      type: 'plot',
      id: 'history',
      title: 'Convergence',
      x: { label: 'Step', integer: true },
      panels: [{ y: { label: 'Relative residual', scale: 'log' }, series }],
    });
  }
  const estimates = fits.flatMap((fit) => fit.estimates);
  if (ellipse && estimates.length) {
    const { center: d, focalSquared: c2 } = ellipse;
    const w = estimates
      .map((p) => reach(ellipse, p))
      .filter((value) => value < reach(ellipse, { re: 0, im: 0 }))
      .reduce((most, value) => Math.max(most, value), Math.sqrt(Math.abs(c2)));
    const angles = linspace(0, 2 * Math.PI, 121);
    figures.push({
      type: 'plot',
      id: 'ellipse',
      title: 'Eigenvalue estimates',
      x: { label: 'Real part' },
      panels: [
        {
          y: { label: 'Imaginary part' },
          series: [
            {
              name: 'Last ellipse',
              x: angles.map((t) => d + ((w + c2 / w) / 2) * Math.cos(t)),
              y: angles.map((t) => ((w - c2 / w) / 2) * Math.sin(t)),
            },
            { name: 'Estimates', x: estimates.map(({ re }) => re), y: estimates.map(({ im }) => im), style: 'crosses' },
          ],
        },
      ],
    });
  }
  return {
    summary: `Solved for ${counted(x.length, 'unknown')}, with a relative residual of ${formatNumber(residual)}.`,
    values: [{ label: 'Method', value: method }, ...(history ? [{ label: 'Steps', value: history.length - 1 }] : [])],
    figures,
    tables: [],
  };
}
