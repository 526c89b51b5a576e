import { counted, formatNumber } from '../../../base/format';
import type { Figure, HeatMap, KeyValue, Plot, Series, View } from '../../../figures/view';
import type { Complex } from '../../../linalg/types';
import { indices, linspace } from '../../../linalg/vector';
import { enclosingAxes, type Ellipse } from '../../../methods/linear-systems/chebyshev/ellipse';
import type { LinearFields } from './results';

/** One for every three degrees. */
const ELLIPSE_POINTS = 121;

function solutionPlot(x: Float64Array): Plot {
  return {
    type: 'plot',
    id: 'solution',
    title: 'Solution',
    x: { label: 'Index', integer: true },
    panels: [{ y: { label: 'x' }, series: [{ name: 'x', x: indices(x.length), y: x }] }],
  };
}

function solutionMap(x: Float64Array, [nx, ny, nz = 1]: number[]): HeatMap {
  const layerStart = Math.floor(nz / 2) * nx * ny;
  return {
    type: 'heat-map',
    id: 'solution-map',
    title: nz > 1 ? 'Solution in the middle layer' : 'Solution',
    x: { label: 'x', min: 0, max: 1 },
    y: { label: 'y', min: 0, max: 1 },
    value: { label: 'Solution' },
    cells: indices(ny).map((j) => x.slice(layerStart + j * nx, layerStart + (j + 1) * nx)),
  };
}

/** The residuals, with a circle at each step after which the ellipse was fitted. */
function residualFigure(history: number[], fitSteps: number[]): Plot {
  const series: Series[] = [
    { name: 'Residual', x: indices(history.length), y: history },
    { name: 'Fits', x: fitSteps, y: fitSteps.map((step) => history[step]), style: 'circles' },
  ];
  return {
    type: 'plot',
    id: 'history',
    title: 'Convergence',
    x: { label: 'Step', integer: true },
    panels: [{ y: { label: 'Relative residual', scale: 'log' }, series }],
  };
}

function ellipseFigure(ellipse: Ellipse, estimates: Complex[]): Plot {
  const halfAxes = enclosingAxes(ellipse, estimates);
  const angles = linspace(0, 2 * Math.PI, ELLIPSE_POINTS);
  const series: Series[] = [
    {
      name: 'Last ellipse',
      x: angles.map((angle) => ellipse.center + halfAxes.real * Math.cos(angle)),
      y: angles.map((angle) => halfAxes.imaginary * Math.sin(angle)),
    },
    {
      name: 'Estimates',
      x: estimates.map(({ re }) => re),
      y: estimates.map(({ im }) => im),
      style: 'crosses',
    },
  ];
  return {
    type: 'plot',
    id: 'ellipse',
    title: 'Eigenvalue estimates',
    x: { label: 'Real part' },
    panels: [{ y: { label: 'Imaginary part' }, series }],
  };
}

/** @param gridSize The points along each direction; empty if the matrix is not a grid's. */
export function presentSolution(
  { method, x, residual, history, fits = [], ellipse }: LinearFields,
  gridSize: number[],
): View {
  const values: KeyValue[] = [{ label: 'Method', value: method }];
  const figures: Figure[] = [gridSize.length > 1 ? solutionMap(x, gridSize) : solutionPlot(x)];
  if (history) {
    const fitSteps = fits.map((fit) => fit.iteration);
    values.push({ label: 'Steps', value: history.length - 1 });
    figures.push(residualFigure(history, fitSteps));
  }
  const estimates = fits.flatMap((fit) => fit.estimates);
  if (ellipse && estimates.length > 0) figures.push(ellipseFigure(ellipse, estimates));
  return {
    summary: `Solved for ${counted(x.length, 'unknown')}, with a relative residual of ${formatNumber(residual)}.`,
    values,
    figures,
    tables: [],
  };
}
