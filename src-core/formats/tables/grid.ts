/** A grid of cells, from text or a workbook, to matrices; and to measurements where the columns have names. */
import { requireDenseEntries } from '../../base/limits';
import type { Dense } from '../../linalg/complex-matrix';
import type { MeasurementsModel } from '../../models/measurements';
import { freeName } from '../../values/names';
import type { ReadOptions } from '../contents';
import { denseOf } from '../entries';
import { damaged, listed, quoted, type Findings } from '../reader';
import { readCell, type DecimalMark } from './cell';
import { chooseDecimalMark } from './decimal';
import { layOut, sectionsOf, type Layout } from './layout';
import { tablesSideBySide } from './side-by-side';
import type { Row, Separator } from './split';

function matrixOf({ data, columns }: Layout, mark: DecimalMark, found: Findings): Dense {
  const rows = data.length;
  const cols = columns.length;
  const short = data.find(({ cells }) => cells.length <= columns[cols - 1]);
  if (short) {
    const full = data.find(({ cells }) => cells.length > columns[cols - 1])!;
    damaged(`line ${short.line}`, `it has ${short.cells.length} cells, but line ${full.line} has ${full.cells.length}`);
  }
  requireDenseEntries('The table', rows, cols);
  const re = new Float64Array(rows * cols);
  let im: Float64Array | undefined;
  const gaps = new Set<number>();
  const readText = (cell: string): ReturnType<typeof readCell> => (cell === '' ? NaN : readCell(cell, mark));
  data.forEach(({ line, cells, offset = 0 }, i) =>
    columns.forEach((place, j) => {
      const cell = cells[place];
      const value = typeof cell === 'number' ? cell : readText(cell);
      if (value === undefined)
        damaged(`line ${line}, column ${offset + place + 1}`, `${quoted(String(cell))} is not a number`);
      if (typeof value === 'object') (im ??= new Float64Array(rows * cols))[i + j * rows] = value.im;
      re[i + j * rows] = typeof value === 'object' ? value.re : value;
      if (Number.isNaN(value)) gaps.add(line);
    }),
  );
  if (gaps.size > 0) found.warn(`Cells without a value were read as NaN, in line ${listed([...gaps])}.`);
  return denseOf(rows, cols, re, im);
}

/** "Flow (l/s)" and "Flow [l/s]" give a name and a unit. */
function measurementsOf(points: Dense, { columns, heading, units }: Layout): MeasurementsModel {
  const parts = columns.map((j) => /^(.*?\S)(?:\s+\((.*)\)|\s*\[(\D.*|1\/.*)\])$/s.exec(heading![j].slice(0, 180)));
  const taken = new Set<string>();
  const variables = columns.map((j, k) => {
    const name = parts[k]?.[1] ?? (heading![j].slice(0, 180) || `x${k + 1}`);
    const unique = freeName(name, taken, (count) => `${name}_${count}`);
    taken.add(unique);
    return unique;
  });
  const found = columns.map(
    (j, k) => parts[k]?.[2] ?? parts[k]?.[3] ?? units?.[j]?.replace(/^[[(](.*)[\])]$/, '$1') ?? '',
  );
  return { kind: 'measurements', variables, points, ...(found.some(Boolean) && { units: found }) };
}

/** The rows of each table, from the top and from the left. Beside a tall table there may be several short ones. */
function tablesOf(rows: Row[], found: Findings): Row[][] {
  return sectionsOf(rows).flatMap((section) => tablesSideBySide(section, found)?.flatMap(sectionsOf) ?? [section]);
}

export function readGrid(
  rows: Row[],
  name: string,
  options: ReadOptions,
  found: Findings,
  separator?: Separator,
): void {
  const layouts = tablesOf(rows, found).flatMap((section, k) => {
    const layout = layOut(section, options, found);
    if (!layout && k > 0) found.warn(`The text from line ${section[0].line} on was left out.`);
    return layout ?? [];
  });
  const numbers = layouts.flatMap(({ data, columns, textColumns }) =>
    textColumns.length === 0
      ? data
      : data.map(({ line, cells }) => ({ line, cells: columns.map((j) => cells[j] ?? '') })),
  );
  const mark = options.decimal ?? chooseDecimalMark(numbers, separator, found);
  const isSideBySide = layouts.some(({ data }) => data[0].offset);
  const arrangement = isSideBySide ? 'side by side' : 'below each other';
  if (layouts.length > 1) found.warn(`${name} holds ${layouts.length} tables ${arrangement}, which were read apart.`);
  for (const layout of layouts) {
    const { data, columns, textColumns, labelColumn, heading, title } = layout;
    const { line, offset = 0 } = data[0];
    const place = isSideBySide ? `line ${line}, column ${offset + columns[0] + 1}` : `line ${line}`;
    const own = layouts.length > 1 ? (title?.replace(/\s*[=:]$/, '') ?? `${name}, ${place}`) : name;
    const matrix = matrixOf(layout, mark, found);
    found.add(own, matrix, {
      ...(labelColumn !== undefined && { rowLabels: data.map(({ cells }) => String(cells[labelColumn] ?? '')) }),
      ...(heading && { columnLabels: columns.map((j) => heading[j] ?? '') }),
    });
    const aside = textColumns.filter((j) => j !== labelColumn || heading?.[j]);
    if (aside.length > 0)
      found.warn(
        `Columns of text or dates were set aside: ${listed(aside.map((j) => heading?.[j] || `column ${offset + j + 1}`))}.`,
      );
    const empty = heading?.filter((text, j) => text && !columns.includes(j) && !textColumns.includes(j)) ?? [];
    if (empty.length > 0) found.warn(`Columns without values were left out: ${listed(empty)}.`);
    if (heading) found.models.push({ name: own, model: measurementsOf(matrix, layout) });
  }
}
