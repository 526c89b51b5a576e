/** Nastran's OUTPUT4 as text: matrices column by column, dense or as runs of nonzero entries. */
import { toAnyDense } from '../../linalg/sparse/matrix';
import { Entries } from '../entries';
import { requireSparseSize } from '../limits';
import { Lines, wordsOf } from '../lines';
import type { Findings, Reader } from '../reader';

/** Columns, rows, form, type, name, and the Fortran format of the numbers. */
const HEADER = /^\s*(\d+)\s*(-?\d+)\s+\d+\s+([1-4])(.*?)\s*(?:1P,?)?(\d{1,2})[ED](\d+)\.\d+/i;
/** A run's length and first row share one number, unless the matrix has this many rows or a negative count. */
const PACKING = 65536;

function readMatrix(lines: Lines, header: string, found: Findings): void {
  const [, columnText, rowText, type, label, perLine, width] =
    HEADER.exec(header) ?? lines.fail("a matrix's header is expected");
  const name = label.trim();
  const cols = Number(columnText);
  const rows = Math.abs(Number(rowText));
  requireSparseSize(name, rows, cols);
  if (Number(perLine) === 0) lines.fail('the format of the numbers is impossible');
  const parts = Number(type) > 2 ? 2 : 1;
  const wordsEach = Number(type) % 2 ? 1 : 2;
  const entries = new Entries(parts === 2);
  const counts = (length: number): number[] => {
    const words = wordsOf(lines.nextFilled() ?? lines.cutOff(`the end of ${name}`));
    if (words.length !== length)
      lines.fail(`${length} whole numbers are expected in ${name}; the file is cut off or damaged`);
    return words.map((word) => lines.count(word));
  };
  const readRun = (first: number, column: number, count: number): void => {
    if (first < 1 || count < 0 || count % parts !== 0 || first - 1 + count / parts > rows)
      lines.fail(`column ${column} of ${name} does not fit its ${rows} rows`);
    const values = lines.fields(count, Number(width), Number(perLine), name);
    for (let k = 0; k < count; k += parts) {
      const re = values[k];
      const im = parts === 2 ? values[k + 1] : 0;
      if (re !== 0 || im !== 0) entries.put(first - 1 + k / parts, column - 1, re, im);
    }
  };
  let stored = 0;
  let previous = 0;
  for (;;) {
    const [column, first, words] = counts(3);
    if (column <= previous || column > cols + 1) lines.fail(`column ${column} of ${name} is out of order`);
    if (column > cols) break;
    previous = column;
    if (first > 0) {
      readRun(first, column, words);
      stored += words / parts;
      continue;
    }
    for (let left = words; left > 0;) {
      const run = counts(rowText.startsWith('-') || rows >= PACKING ? 2 : 1);
      const [length, row] = run.length === 2 ? run : [Math.floor(run[0] / PACKING), run[0] % PACKING];
      readRun(row, column, (length - 1) / wordsEach);
      left -= length - 1 + run.length;
      if (left < 0) lines.fail(`column ${column} of ${name} is longer than it declares`);
    }
  }
  // The closing record has one number without a meaning.
  lines.number(lines.nextFilled() ?? lines.cutOff(`the end of ${name}`));
  const matrix = entries.toMatrix(rows, cols);
  found.add(name, stored > (rows * cols) / 4 ? toAnyDense(matrix) : matrix);
}

export const read: Reader = ({ text, progress }, found) => {
  const lines = new Lines(text, progress);
  for (let header = lines.nextFilled(); header !== undefined; header = lines.nextFilled())
    readMatrix(lines, header, found);
};
