/** Matrices as the window's grids and text fields show and edit them. No function changes its argument. */
import * as complex from '../linalg/complex-matrix';
import * as sparse from '../linalg/sparse/matrix';
import { isComplex, isSparse, type AnyMatrix, type Complex } from '../linalg/types';
import { indices } from '../linalg/vector';
import { readMatrix } from '../values/read-matrix';

export { isSparse, sizeText } from '../linalg/types';

/** A value in its JSON or in-memory form; nothing if it is no matrix. */
export function asMatrix(value: unknown): AnyMatrix | undefined {
  try {
    return readMatrix(value, false);
  } catch {
    return undefined;
  }
}

export function entryAt(A: AnyMatrix, i: number, j: number): Complex {
  if (!isSparse(A)) {
    const at = i + j * A.rows;
    return 'data' in A ? { re: A.data[at], im: 0 } : { re: A.re[at], im: A.im[at] };
  }
  const offset = A.rowIndices.subarray(A.columnStarts[j], A.columnStarts[j + 1]).indexOf(i);
  const at = A.columnStarts[j] + offset;
  return offset < 0 ? { re: 0, im: 0 } : { re: A.values[at], im: A.imaginary?.[at] ?? 0 };
}

/** Column by column. */
export function entriesOf(A: AnyMatrix): Complex[] {
  return Array.from({ length: A.rows * A.cols }, (_, k) => entryAt(A, k % A.rows, Math.floor(k / A.rows)));
}

export function countNonzeros(A: AnyMatrix): number {
  let count = 0;
  sparse.forEachEntry(A, (_i, _j, re, im) => void (count += re !== 0 || im !== 0 ? 1 : 0));
  return count;
}

/** A at another size, filled with zeros, and with `block` written in from (top, left). It stays sparse or dense. */
export function editedMatrix(
  A: AnyMatrix,
  { rows, cols }: { rows: number; cols: number },
  block?: { top: number; left: number; values: AnyMatrix },
): AnyMatrix {
  const { top = 0, left = 0, values = sparse.empty(0) } = block ?? {};
  const isCovered = (i: number, j: number): boolean =>
    i >= top && i < top + values.rows && j >= left && j < left + values.cols;
  const visitAll = (put: (i: number, j: number, re: number, im: number) => void): void => {
    sparse.forEachEntry(A, (i, j, re, im) => void (i < rows && j < cols && !isCovered(i, j) && put(i, j, re, im)));
    sparse.forEachEntry(values, (i, j, re, im) => put(top + i, left + j, re, im));
  };
  const needsImaginary = isComplex(A) || isComplex(values);
  if (isSparse(A)) {
    const [i, j, re, im]: number[][] = [[], [], [], []];
    visitAll((row, column, real, imaginary) => void (i.push(row), j.push(column), re.push(real), im.push(imaginary)));
    return sparse.fromTriplets(rows, cols, { i, j, values: re, imaginary: needsImaginary ? im : undefined });
  }
  const edited = complex.zeros(rows, cols);
  visitAll((i, j, re, im) => complex.setEntry(edited, i, j, { re, im }));
  return needsImaginary ? edited : complex.realPart(edited);
}

/** In MATLAB's syntax; with 17 digits, the default, it reads back as the same number. */
export function typedNumber({ re, im }: Complex, digits: number = 17): string {
  const part = (x: number): string => {
    const rounded = Number(x.toPrecision(digits));
    const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e7);
    return (isPlain ? String(rounded) : rounded.toExponential()).replace('e+', 'e').replace('Infinity', 'Inf');
  };
  return im === 0 ? part(re) : `${part(re)}${im < 0 ? '-' : '+'}${part(Math.abs(im))}i`;
}

/** A row to a line. Without a separator, spaces align the columns. */
export function typedMatrix(A: AnyMatrix, separator?: string): string {
  const columns = indices(A.cols).map((j) => {
    const texts = indices(A.rows).map((i) => typedNumber(entryAt(A, i, j)));
    const width = separator ? 0 : texts.reduce((most, { length }) => Math.max(most, length), 0);
    return texts.map((text) => text.padStart(width));
  });
  return indices(A.rows)
    .map((i) => columns.map((texts) => texts[i]).join(separator ?? ' '))
    .join('\n');
}

/** Which cells of a grid of at most `most` a side hold a nonzero entry; row by row. */
export function patternOf(A: AnyMatrix, most: number): { width: number; height: number; filled: Uint8Array } {
  const width = Math.min(A.cols, most);
  const height = Math.min(A.rows, most);
  const filled = new Uint8Array(width * height);
  sparse.forEachEntry(A, (i, j, re, im) => {
    if (re !== 0 || im !== 0) filled[Math.floor((i * height) / A.rows) * width + Math.floor((j * width) / A.cols)] = 1;
  });
  return { width, height, filled };
}

/** A list in any of its forms. */
export function listOf(value: unknown): Complex[] {
  const A = asMatrix(value);
  return A ? entriesOf(A) : [];
}
