/** Figures and tables that the analyses of a polynomial model share. */
import { counted } from '../../../base/format';
import type { KeyValue, Plot, Series, Table } from '../../../figures/view';
import { indices } from '../../../linalg/vector';
import type { Range } from '../../../methods/polynomials/multiresultant/solve';
import type { MethodDetails, Solved } from '../../../methods/polynomials/solve-model';
import type { PolynomialSystemModel } from '../../../models/polynomial-system';
import { typeset } from '../../../numerics/formula/tex';
import { degreeOf, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { rootSeries } from '../pole-map';

/** What fits a page. */
export const MOST = { rows: 500, variables: 8, characters: 200 };

export interface PointGroup {
  name: string;
  style: Series['style'];
  points: number[][];
}

export const withPoints = (series: Series[]): Series[] => series.filter(({ x }) => x.length > 0);

/** Points in the plane of two coordinates, over curves. */
export function planePlot(
  titles: Pick<Plot, 'id' | 'title' | 'caption'>,
  names: string[],
  window: Range[],
  curves: Series[],
  groups: PointGroup[],
): Plot {
  const [x, y] = window.map(([min, max], j) => ({ label: names[j], min, max }));
  const marked = groups.map(({ name, style, points }) => ({
    name,
    style,
    x: points.map((p) => p[0]),
    y: points.map((p) => p[1]),
  }));
  return { type: 'plot', ...titles, x, panels: [{ y, series: withPoints([...curves, ...marked]) }] };
}

/** Points in more than two coordinates, with a channel for each pair. */
export function pairsPlot(titles: Pick<Plot, 'id' | 'title'>, names: string[], groups: PointGroup[]): Plot {
  const shown = indices(Math.min(names.length, MOST.variables));
  const pairs = shown.flatMap((i) => shown.slice(i + 1).map((j) => [i, j]));
  const series = pairs.flatMap(([i, j], channel) =>
    groups.map(({ name, style, points }) => ({
      name,
      style,
      channel,
      x: points.map((p) => p[i]),
      y: points.map((p) => p[j]),
    })),
  );
  return {
    type: 'plot',
    ...titles,
    caption: 'Two coordinates at a time, so that different points may coincide.',
    x: { label: 'First coordinate' },
    channels: pairs.map(([i, j]) => `${names[i]} across, ${names[j]} up`),
    panels: [{ y: { label: 'Second coordinate' }, series: withPoints(series) }],
  };
}

/** What the method saw: its scans, or its pencil's spectrum. */
export function methodFigures({ scans = [], eigenvalues = [] }: MethodDetails, names: string[]): Plot[] {
  const figures = scans.map(({ points, lambda }, j): Plot => ({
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
  const near = eigenvalues.filter(({ re, im }) => Math.hypot(re, im) < 100);
  if (near.length === 0) return figures;
  const left =
    near.length < eigenvalues.length ? ` Left out: ${counted(eigenvalues.length - near.length, 'distant one')}.` : '';
  return [
    {
      type: 'plot',
      id: 'pencil-spectrum',
      title: "The pencil's eigenvalues",
      caption: `Each real solution is an eigenvalue x + iy, in the scaled variables. The others come from complex solutions.${left}`,
      x: { label: 'Real part' },
      panels: [{ y: { label: 'Imaginary part' }, series: [rootSeries('Eigenvalues', near)] }],
    },
  ];
}

export function methodValues(
  method: string,
  { pencilSize, degree, nullity, monomialCount, corank }: MethodDetails,
): KeyValue[] {
  const sizes = {
    'Order of the pencil': pencilSize,
    'Macaulay degree': degree,
    Monomials: monomialCount,
    'Order of the eigenproblem': nullity ?? corank,
  };
  return [
    { label: 'Method', value: method },
    ...Object.entries(sizes).flatMap(([label, value]) => (value === undefined ? [] : [{ label, value }])),
  ];
}

/** For `multiresultant`, how many of the solutions the paper's own scans proposed. */
export function scanValues({ method, solutions }: Solved): KeyValue[] {
  if (method !== 'multiresultant') return [];
  return [{ label: 'Found by the plotted scans', value: solutions.filter(({ foundByScan }) => foundByScan).length }];
}

/** The equations, typeset. `asRates` says that equation k is the rate of variable k. */
export function equationTable(
  model: PolynomialSystemModel,
  polynomials: readonly Multivariate[],
  asRates: boolean = false,
): Table {
  const parameters = Object.entries(model.parameters ?? {}).map(([name, value]) => `${name} = ${value}`);
  return {
    id: 'equations',
    title: asRates ? 'Rates' : 'Equations',
    columns: [
      { label: asRates ? 'Rate of' : 'Number' },
      { label: asRates ? 'Rate' : 'Equation' },
      { label: 'Degree' },
      { label: 'Terms' },
    ],
    rows: model.equations
      .slice(0, MOST.rows)
      .map((text, k) => [
        asRates ? model.variables[k] : k + 1,
        text.length > MOST.characters
          ? `${text.slice(0, 60)} …`
          : typeset(asRates || text.includes('=') ? text : `${text} = 0`),
        degreeOf(polynomials[k]),
        polynomials[k].terms.length,
      ]),
    note: parameters.length > 0 ? `With ${parameters.join(', ')}.` : undefined,
  };
}

/** The note under a table of points that was cut. */
export function cutNote(rows: number, variables: number): string | undefined {
  if (rows <= MOST.rows && variables <= MOST.variables) return undefined;
  return `At most ${MOST.rows} rows and ${MOST.variables} variables are shown. Export the data for all of them.`;
}
