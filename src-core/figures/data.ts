/** The numbers behind a figure or a table, as CSV: all of them, unthinned, with every digit, in the units shown. */
import { csvDocument, csvText } from './csv';
import type { DataColumn } from './figure-type';
import { typeOf } from './figure-types';
import type { FigureSettings, FrequencyUnit } from './settings';
import { formatCell, labelWithUnit, tableInUnit } from './units';
import type { Cell, Figure, Table } from './view';

function cellText(cell: Cell | undefined): string {
  if (cell === undefined || cell === null) return '';
  if (typeof cell === 'number') return String(cell);
  if (typeof cell === 'object' && 're' in cell) return `${cell.re}${cell.im < 0 ? '-' : '+'}${Math.abs(cell.im)}i`;
  return csvText(formatCell(cell));
}

function columnsToCsv(columns: DataColumn[]): string {
  const length = columns.reduce((most, { values }) => Math.max(most, values.length), 0);
  const rows = Array.from({ length }, (_, k) => columns.map(({ values }) => cellText(values[k])));
  return csvDocument([columns.map(({ heading }) => csvText(heading)), ...rows]);
}

/** With every channel and every mode. */
export function figureToCsv(figure: Figure, settings: FigureSettings = {}): string {
  return columnsToCsv(typeOf(figure).columns(figure, settings));
}

export function tableToCsv(table: Table, unit?: FrequencyUnit): string {
  const { columns, rows } = tableInUnit(table, unit);
  return columnsToCsv(
    columns.map((column, j) => ({ heading: labelWithUnit(column), values: rows.map((row) => row[j]) })),
  );
}
