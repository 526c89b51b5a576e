/** The numbers behind a figure or a table, as CSV: all of them, unthinned, with every digit, in the units shown. */
import { csvDocument, csvText } from './csv';
import { heatMapAsPlot, placeOn } from './heat-map';
import type { FigureSettings, FrequencyUnit } from './settings';
import { axisInUnit, factorOf, formatCell, labelWithUnit, plotInUnits, tableInUnit } from './units';
import type { Axis, Cell, Figure, HeatMap, Numbers, Plot, Shapes, Table } from './view';

interface Column {
  heading: string;
  values: ArrayLike<Cell | undefined>;
}

function cellText(cell: Cell | undefined): string {
  if (cell === undefined || cell === null) return '';
  if (typeof cell === 'number') return String(cell);
  if (typeof cell === 'object' && 're' in cell) return `${cell.re}${cell.im < 0 ? '-' : '+'}${Math.abs(cell.im)}i`;
  return csvText(formatCell(cell));
}

function columnsToCsv(columns: Column[]): string {
  const length = columns.reduce((most, { values }) => Math.max(most, values.length), 0);
  const rows = Array.from({ length }, (_, k) => columns.map(({ values }) => cellText(values[k])));
  return csvDocument([columns.map(({ heading }) => csvText(heading)), ...rows]);
}

/** Series on one grid share its column. */
function plotColumns({ x, panels, channels }: Plot): Column[] {
  let grid: Numbers | undefined;
  return panels.flatMap(({ y, series }) =>
    series.flatMap(({ name, channel, parameter, ...one }) => {
      const owner = [name, channel === undefined || channels?.length === 1 ? '' : channels?.[channel]]
        .filter(Boolean)
        .join(', ');
      const heading = (axis: Axis): string => `${owner ? `${owner}: ` : ''}${labelWithUnit(axis)}`;
      const shared = grid?.length === one.x.length && grid.every((value, k) => value === one.x[k]);
      grid = one.x;
      return [
        ...(shared
          ? []
          : [{ heading: labelWithUnit(x), values: x.categories ? Array.from(one.x, (k) => x.categories![k]) : one.x }]),
        { heading: heading(y), values: one.y },
        ...(parameter ? [{ heading: heading(parameter), values: parameter.values }] : []),
      ];
    }),
  );
}

function heatMapColumns(map: HeatMap, unit?: FrequencyUnit): Column[] {
  const plot = heatMapAsPlot(map);
  const centres = (axis: Axis, count: number): (string | number)[] =>
    Array.from(
      { length: count },
      (_, k) => axis.categories?.[k] ?? Number(placeOn(axisInUnit(axis, unit), (k + 0.5) / count).toPrecision(12)),
    );
  const corner = [map.y, map.x].map((axis) => labelWithUnit(axisInUnit(axis, unit))).join(' \\ ');
  return [
    { heading: corner, values: centres(plot.panels[0].y, map.cells.length) },
    ...centres(plot.x, map.cells[0]?.length ?? 0).map((centre, j) => ({
      heading: String(centre),
      values: map.cells.map((row) => row[j] * factorOf(map.value.unit, unit)),
    })),
  ];
}

function shapeColumns({ modes, coordinateNames }: Shapes): Column[] {
  const columns = modes.flatMap(({ label, shapes }) =>
    shapes.flatMap(({ name, re, im }) => {
      const heading = shapes.length > 1 ? `${label}, ${name}` : label;
      return im
        ? [
            { heading: `${heading}, real`, values: re },
            { heading: `${heading}, imaginary`, values: im },
          ]
        : [{ heading, values: re }];
    }),
  );
  return [
    { heading: 'Coordinate', values: coordinateNames ?? Array.from(columns[0]?.values ?? [], (_, k) => k + 1) },
    ...columns,
  ];
}

/** With every channel and every mode. */
export function figureToCsv(figure: Figure, settings: FigureSettings = {}): string {
  if (figure.type === 'plot') return columnsToCsv(plotColumns(plotInUnits(figure, settings)));
  return columnsToCsv(figure.type === 'shapes' ? shapeColumns(figure) : heatMapColumns(figure, settings.frequencyUnit));
}

export function tableToCsv(table: Table, unit?: FrequencyUnit): string {
  const { columns, rows } = tableInUnit(table, unit);
  return columnsToCsv(
    columns.map((column, j) => ({ heading: labelWithUnit(column), values: rows.map((row) => row[j]) })),
  );
}
