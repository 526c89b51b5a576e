import { counted, formatNumber } from '../../../base/format';
import type { Axis, Plot, Series, Table, View } from '../../../figures/view';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { rowAsList } from '../../../linalg/dense';
import { indices } from '../../../linalg/vector';
import { sumOfSquaresContours } from '../../../methods/relations/points/contours';
import { weightedRelationsOf, type RecoveredPoints } from '../../../methods/relations/points/recover';
import { columnExtents } from '../../../methods/relations/table/rows';
import type { BorderBasisModel } from '../../../models/border-basis';
import { rangeAround } from '../../../numerics/multivariate/box';
import { formulaNames } from '../../../values/polynomials';
import { COPY_NOTE, listedNote, MAX_RELATIONS_LISTED, shortEquation } from '../../shared/relations/formulas';
import { numberedRows } from '../shared/numbered-rows';
import type { RecoverPointsRequest } from './options';

/** Multiplying out the sum takes the square of the terms for each relation. */
const MAX_POINTS_WITH_CONTOURS = 60;

/** One direction of the figure. */
interface Direction {
  axis: Axis;
  /** Of the rows of a matrix, in the scaled variables. */
  coordinates(X: Dense): Float64Array;
  toPhysical(u: number): number;
}

function directionOf(model: BorderBasisModel, k: number, part: 're' | 'im'): Direction {
  const center = model.center?.[k][part] ?? 0;
  const width = model.width?.[k] ?? 1;
  return {
    axis: { label: part === 're' ? model.variables[k] : 'Imaginary part', unit: model.units?.[k] || undefined },
    coordinates: (X) => complexMatrix.column(complexMatrix.from(X), k)[part],
    toPhysical: (u) => center + width * u,
  };
}

/** The plane of the first two variables, or the complex plane of the only one. */
function pointFigure(points: Dense, { model, options }: RecoverPointsRequest): Plot {
  const n = model.variables.length;
  const across = directionOf(model, 0, 're');
  const up = n === 1 ? directionOf(model, 0, 'im') : directionOf(model, 1, 're');
  const coordinatesOf = (X: Dense): Pick<Series, 'x' | 'y'> => ({ x: across.coordinates(X), y: up.coordinates(X) });

  const series: Series[] = [];
  if (n === 2 && points.rows <= MAX_POINTS_WITH_CONTOURS) {
    const window = [across, up].map(({ coordinates }) => rangeAround([...coordinates(points)]));
    const contours = sumOfSquaresContours(weightedRelationsOf(model, options.weights), window);
    series.push(...contours.map((curves) => ({ name: 'Sum of squares', ...curves, muted: true })));
  }
  if (model.samples) series.push({ name: 'Samples', style: 'dots', ...coordinatesOf(model.samples) });
  const name = 'data' in points || n === 1 ? 'Points' : 'Points, real parts';
  series.push({ name, style: 'crosses', ...coordinatesOf(points) });

  const physical = series.map((one) => ({
    ...one,
    x: Array.from(one.x, across.toPhysical),
    y: Array.from(one.y, up.toPhysical),
  }));
  return {
    type: 'plot',
    id: 'points',
    title: 'Recovered points',
    caption: n > 2 ? 'Seen along the other variables.' : undefined,
    x: across.axis,
    panels: [{ y: up.axis, series: physical }],
  };
}

function pointTable({ physicalPoints, residuals }: RecoveredPoints, { variables, units }: BorderBasisModel): Table {
  const coordinates = variables.map((label, k) => ({ label, unit: units?.[k] || undefined }));
  return {
    id: 'points',
    title: 'Points',
    columns: [{ label: 'No.' }, ...coordinates, { label: 'Residual' }],
    rows: numberedRows(physicalPoints).map((row, i) => [...row, residuals[i]]),
  };
}

function exactRelationTable({ points, relations }: RecoveredPoints, model: BorderBasisModel): Table {
  const extents = columnExtents(complexMatrix.realPart(points)).map((extent) => extent || 1);
  const names = formulaNames(model.variables);
  const scaledNote = model.center || model.width ? 'In the scaled variables. ' : '';
  const listed = relations.slice(0, MAX_RELATIONS_LISTED);
  return {
    id: 'relations',
    title: 'Exact relations',
    columns: [{ label: 'Relation' }],
    rows: listed.map(({ polynomial }) => [shortEquation(polynomial, names, extents)]),
    note: scaledNote + COPY_NOTE + listedNote(relations.length),
  };
}

export function presentPoints(recovered: RecoveredPoints, request: RecoverPointsRequest): View {
  const { points, defect, distance } = recovered;
  const isReal = (i: number): boolean => rowAsList(points, i).every(({ im }) => im === 0);
  const realCount = indices(points.rows).filter(isReal).length;
  return {
    summary: `Found ${counted(points.rows, 'point')}, ${realCount} real, whose exact basis lies ${formatNumber(distance, 3)} from the given one.`,
    values: [
      { label: 'Points', value: points.rows },
      { label: 'Defect of the given basis', value: defect },
      { label: 'Distance to the exact basis', value: distance },
    ],
    figures: [pointFigure(points, request)],
    tables: [pointTable(recovered, request.model), exactRelationTable(recovered, request.model)],
  };
}
