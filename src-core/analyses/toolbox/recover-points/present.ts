import { counted, formatNumber } from '../../../base/format';
import type { Plot, Series, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { column, matrixOf } from '../../../linalg/matrix';
import { indices, maxAbs, maximum, minimum, sum } from '../../../linalg/vector';
import type { Recovered } from '../../../methods/relations/points/exact-basis';
import { sumOfSquares, type Squares } from '../../../methods/relations/points/minima';
import { tabulator } from '../../../methods/relations/tabulate';
import type { BorderBasisModel } from '../../../models/border-basis';
import { constant, sumOf } from '../../../numerics/multivariate/polynomial';
import { formulaNames } from '../../../values/polynomials';
import { rangeAround, zeroCurve } from '../../shared/polynomials/zero-curves';
import { COPY_NOTE, equationOf, MAX_LISTED } from '../../shared/relations/formulas';
import { numberedRows } from '../shared/relations/present';

interface Details extends Recovered {
  physicalPoints: Dense;
  squares: Squares;
  defect: number;
  residuals: Float64Array;
}

/** Multiplying out the sum takes the square of the terms for each relation. */
const MAX_POINTS_WITH_CONTOURS = 60;
/** The shares of the window that the contours enclose. */
const ENCLOSED = [0.02, 0.08, 0.2, 0.4, 0.6];
const PROBES = 40;

function contours(squares: Squares, window: [number, number][]): Series[] {
  const S = sumOfSquares(squares);
  const probes = matrixOf(PROBES ** 2, 2, (i, k) => {
    const share = (k === 0 ? i % PROBES : Math.floor(i / PROBES)) / (PROBES - 1);
    return window[k][0] + share * (window[k][1] - window[k][0]);
  });
  const values = complexMatrix.realPart(tabulator([S])(probes)).data.sort();
  return ENCLOSED.map((share) => {
    const level = constant(2, complex.of(-values[Math.floor(share * values.length)]));
    return { ...zeroCurve('Sum of squares', sumOf([S, level]), window), muted: true };
  });
}

function pointFigure(
  { points, squares }: Details,
  { variables, units, samples, center, width }: BorderBasisModel,
): Plot {
  const isLine = variables.length === 1;
  const seriesOf = (name: string, X: Dense, style: Series['style']): Series => {
    const re = complexMatrix.realPart(X);
    const im = complexMatrix.imaginaryPart(X);
    return { name, style, x: column(re, 0), y: isLine ? column(im, 0) : column(re, 1) };
  };
  const found = seriesOf('data' in points || isLine ? 'Points' : 'Points, real parts', points, 'crosses');
  const window = [found.x, found.y].map((values) => rangeAround([minimum(values), maximum(values)]));
  const series = [
    ...(variables.length === 2 && points.rows <= MAX_POINTS_WITH_CONTOURS ? contours(squares, window) : []),
    ...(samples ? [seriesOf('Samples', samples, 'dots')] : []),
    found,
  ];
  const offsets = [center?.[0].re ?? 0, (isLine ? center?.[0].im : center?.[1].re) ?? 0];
  const factors = [width?.[0] ?? 1, width?.[isLine ? 0 : 1] ?? 1];
  const unscale = (values: ArrayLike<number>, k: number): number[] =>
    Array.from(values, (u) => offsets[k] + factors[k] * u);
  return {
    type: 'plot',
    id: 'points',
    title: 'Recovered points',
    caption: variables.length > 2 ? 'Seen along the other variables.' : undefined,
    x: { label: variables[0], unit: units?.[0] || undefined },
    panels: [
      {
        y: { label: isLine ? 'Imaginary part' : variables[1], unit: units?.[isLine ? 0 : 1] || undefined },
        series: series.map((one) => ({ ...one, x: unscale(one.x, 0), y: unscale(one.y, 1) })),
      },
    ],
  };
}

export function presentPoints(details: Details, model: BorderBasisModel): View {
  const { points, physicalPoints, relations, defect, distance, residuals } = details;
  const { re, im } = complexMatrix.from(points);
  const realCount = sum(
    indices(points.rows).map((i) => Number(model.variables.every((_, k) => im[i + k * points.rows] === 0))),
  );
  const extents = model.variables.map((_, k) => maxAbs(re.subarray(k * points.rows, (k + 1) * points.rows)) || 1);
  const names = formulaNames(model.variables);
  const scaledNote = model.center || model.width ? 'In the scaled variables. ' : '';
  const cut = relations.length > MAX_LISTED ? ` The first ${MAX_LISTED} of ${relations.length} are listed.` : '';
  return {
    summary: `Found ${counted(points.rows, 'point')}, ${realCount} real, whose exact basis lies ${formatNumber(distance, 3)} from the given one.`,
    values: [
      { label: 'Points', value: points.rows },
      { label: 'Defect of the given basis', value: defect },
      { label: 'Distance to the exact basis', value: distance },
    ],
    figures: [pointFigure(details, model)],
    tables: [
      {
        id: 'points',
        title: 'Points',
        columns: [
          { label: 'No.' },
          ...model.variables.map((label, k) => ({ label, unit: model.units?.[k] || undefined })),
          { label: 'Residual' },
        ],
        rows: numberedRows(physicalPoints).map((row, i) => [...row, residuals[i]]),
      },
      {
        id: 'relations',
        title: 'Exact relations',
        columns: [{ label: 'Relation' }],
        rows: relations.slice(0, MAX_LISTED).map(({ polynomial }) => [equationOf(polynomial, names, extents)]),
        note: scaledNote + COPY_NOTE + cut,
      },
    ],
  };
}
