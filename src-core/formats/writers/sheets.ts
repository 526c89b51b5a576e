/** Items as named grids of cells, for CSV and for workbooks. */
import { toTriplets } from '../../linalg/sparse/matrix';
import { denseArrayOf, exactText, matrixOf, type Item, type NumberArray } from './items';

/** `{ numeral }` is a number that only text can hold: complex, or not finite. */
export type SheetCell = string | number | { numeral: string };

export interface Sheet {
  name: string;
  rows: SheetCell[][];
}

/** A larger sparse matrix is listed entry by entry. */
const MAX_DENSE_ENTRIES = 1_000_000;

function cellAt({ re, im }: Omit<NumberArray, 'shape'>, k: number): SheetCell {
  if (im) return { numeral: `${exactText(re[k])}${im[k] < 0 ? '-' : '+'}${exactText(Math.abs(im[k]))}i` };
  return Number.isFinite(re[k]) ? re[k] : { numeral: String(re[k]) };
}

function rowsOf(item: Item, columnNames?: string[]): SheetCell[][] {
  if ('text' in item) return [item.text].flat().map((text) => [text]);
  if ('sparse' in item && item.sparse.rows * item.sparse.cols > MAX_DENSE_ENTRIES) {
    const { i, j } = toTriplets(item.sparse);
    const values = { re: item.sparse.values, im: item.sparse.imaginary };
    return [['row', 'column', 'value'], ...Array.from(values.re, (_, k) => [i[k] + 1, j[k] + 1, cellAt(values, k)])];
  }
  const array = 'array' in item ? item.array : denseArrayOf(item.sparse);
  const { rows, cols } = matrixOf(array);
  const body = Array.from({ length: rows }, (_, i) =>
    Array.from({ length: cols }, (_, j) => cellAt(array, i + j * rows)),
  );
  if (array.shape.length < 3) return columnNames?.length === cols ? [columnNames, ...body] : body;
  const indicesOf = (j: number): number[] =>
    array.shape
      .slice(1)
      .map((size, axis) => 1 + (Math.floor(j / array.shape.slice(1, axis + 1).reduce((a, b) => a * b, 1)) % size));
  return [Array.from({ length: cols }, (_, j) => `${item.name}(:,${indicesOf(j)})`), ...body];
}

/** A sheet for each array, then one for the single numbers and one for the texts. */
export function sheetsOf(items: Item[]): Sheet[] {
  const textOf = (name: string): string[] | undefined =>
    items.flatMap((item) => ('text' in item && item.name === name ? [[item.text].flat()] : []))[0];
  // A table of measurements goes out as it came in, under its names and units.
  const heading = textOf('variables')?.map((name, j) =>
    textOf('units')?.[j] ? `${name} (${textOf('units')![j]})` : name,
  );
  if (textOf('kind')?.[0] === 'measurements')
    return items
      .filter(({ name }) => name === 'points')
      .map((item) => ({ name: item.name, rows: rowsOf(item, heading) }));
  const texts = items.filter((item) => 'text' in item);
  const numbers = items.filter((item) => 'array' in item && item.array.shape.length === 0);
  const listOf = (chosen: Item[]): SheetCell[][] =>
    chosen.flatMap((item) => rowsOf(item).map((row) => [item.name, ...row]));
  return [
    ...items
      .filter((item) => !('text' in item) && !numbers.includes(item))
      .map((item) => ({ name: item.name, rows: rowsOf(item) })),
    { name: 'Values', rows: listOf(numbers) },
    { name: 'Notes', rows: listOf(texts) },
  ].filter(({ rows }) => rows.length > 0);
}
