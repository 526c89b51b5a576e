/** Dense real matrices: making, cutting, joining, adding and measuring them. Arguments are never changed. */
import { sizeText, type Matrix } from './types';
import { addScaledInPlace, norm, scaleInPlace, vectorOf, type Vector } from './vector';

export function zeros(rows: number, cols: number = rows): Matrix {
  return { rows, cols, data: new Float64Array(rows * cols) };
}

export function matrixOf(rows: number, cols: number, entry: (i: number, j: number) => number): Matrix {
  const data = new Float64Array(rows * cols);
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) data[i + j * rows] = entry(i, j);
  return { rows, cols, data };
}

export function diagonalMatrix(diagonal: Vector): Matrix {
  const A = zeros(diagonal.length);
  for (let i = 0; i < A.rows; i++) A.data[i * (A.rows + 1)] = diagonal[i];
  return A;
}

export function identity(order: number): Matrix {
  return diagonalMatrix(new Float64Array(order).fill(1));
}

export function fromRows(rows: readonly Vector[]): Matrix {
  return matrixOf(rows.length, rows[0]?.length ?? 0, (i, j) => rows[i][j]);
}

export function fromColumns(columns: readonly Vector[], rows: number = columns[0]?.length ?? 0): Matrix {
  const A = zeros(rows, columns.length);
  columns.forEach((values, j) => A.data.set(values, j * rows));
  return A;
}

export function toRows(A: Matrix): number[][] {
  return Array.from({ length: A.rows }, (_, i) => Array.from(row(A, i)));
}

export function copy(A: Matrix): Matrix {
  return { rows: A.rows, cols: A.cols, data: A.data.slice() };
}

export function entry(A: Matrix, i: number, j: number): number {
  return A.data[i + j * A.rows];
}

/** A view: writing to it changes A. */
export function column(A: Matrix, j: number): Float64Array {
  return A.data.subarray(j * A.rows, (j + 1) * A.rows);
}

export function row(A: Matrix, i: number): Float64Array {
  return vectorOf(A.cols, (j) => A.data[i + j * A.rows]);
}

export function diagonal(A: Matrix): Float64Array {
  return vectorOf(Math.min(A.rows, A.cols), (i) => A.data[i * (A.rows + 1)]);
}

export function transpose(A: Matrix): Matrix {
  const { rows, cols, data } = A;
  const turned = new Float64Array(rows * cols);
  // By strips, whose lines stay in the cache.
  for (let left = 0; left < cols; left += 16) {
    const right = Math.min(cols, left + 16);
    for (let i = 0; i < rows; i++) for (let j = left; j < right; j++) turned[j + i * cols] = data[i + j * rows];
  }
  return { rows: cols, cols: rows, data: turned };
}

/** Rows from `top` up to `bottom`, and columns from `left` up to `right`; the ends are left out. */
export function block(A: Matrix, top: number, bottom: number, left: number = 0, right: number = A.cols): Matrix {
  const part = zeros(bottom - top, right - left);
  for (let j = left; j < right; j++) part.data.set(column(A, j).subarray(top, bottom), (j - left) * part.rows);
  return part;
}

export function columnRange(A: Matrix, left: number, right: number = A.cols): Matrix {
  return block(A, 0, A.rows, left, right);
}

/** The listed rows and columns; `null` takes them all. */
export function select(A: Matrix, rows: Vector | null, cols: Vector | null): Matrix {
  const part = zeros(rows?.length ?? A.rows, cols?.length ?? A.cols);
  const places = rows && Int32Array.from(rows);
  for (let j = 0; j < part.cols; j++) {
    const from = column(A, cols?.[j] ?? j);
    const to = column(part, j);
    if (places) for (let i = 0; i < places.length; i++) to[i] = from[places[i]];
    else to.set(from);
  }
  return part;
}

/** Writes `part` into `target`, with its first entry at (top, left). */
export function setBlock(target: Matrix, top: number, left: number, part: Matrix): void {
  for (let j = 0; j < part.cols; j++) target.data.set(column(part, j), top + (left + j) * target.rows);
}

/** The heights and widths of a grid of blocks, in which `null` stands for zeros. */
export function blockSizes(
  grid: readonly (readonly ({ rows: number; cols: number } | null)[])[],
): [number[], number[]] {
  const heights = grid.map((line) => line.find(Boolean)?.rows ?? 0);
  const widths = grid[0].map((_, j) => grid.find((line) => line[j])?.[j]?.cols ?? 0);
  grid.forEach((line, i) =>
    line.forEach((part, j) => {
      if (part && (part.rows !== heights[i] || part.cols !== widths[j]))
        throw new Error(`Block ${i}, ${j} does not fit`);
    }),
  );
  return [heights, widths];
}

/** Joins a grid of blocks: `[[A, B], [C, null]]`. */
export function fromBlocks(grid: readonly (readonly (Matrix | null)[])[]): Matrix {
  const [heights, widths] = blockSizes(grid);
  const whole = zeros(
    heights.reduce((a, b) => a + b, 0),
    widths.reduce((a, b) => a + b, 0),
  );
  for (let i = 0, top = 0; i < heights.length; top += heights[i++]) {
    for (let j = 0, left = 0; j < widths.length; left += widths[j++]) {
      const part = grid[i][j];
      if (part) setBlock(whole, top, left, part);
    }
  }
  return whole;
}

export function sideBySide(...parts: Matrix[]): Matrix {
  return fromBlocks([parts]);
}

export function stack(...parts: Matrix[]): Matrix {
  return fromBlocks(parts.map((part) => [part]));
}

export function blockDiagonal(...parts: Matrix[]): Matrix {
  return fromBlocks(parts.map((part, i) => parts.map((_, j) => (i === j ? part : null))));
}

/** A + factor B. */
export function add(A: Matrix, B: Matrix, factor: number = 1): Matrix {
  if (A.rows !== B.rows || A.cols !== B.cols) throw new Error(`Cannot add ${sizeText(A)} and ${sizeText(B)}`);
  const S = copy(A);
  addScaledInPlace(S.data, factor, B.data);
  return S;
}

export function subtract(A: Matrix, B: Matrix): Matrix {
  return add(A, B, -1);
}

export function scale(A: Matrix, factor: number): Matrix {
  const S = copy(A);
  scaleInPlace(S.data, factor);
  return S;
}

/** diag(left) A diag(right); `null` leaves that side alone. */
export function scaleSides(left: Vector | null, A: Matrix, right: Vector | null): Matrix {
  const S = copy(A);
  const { rows, cols, data } = S;
  const factors = left && new Float64Array(left);
  for (let j = 0; j < cols; j++) {
    const factor = right ? right[j] : 1;
    for (let i = 0; i < rows; i++) data[i + j * rows] *= factors ? factors[i] * factor : factor;
  }
  return S;
}

/** A + amount I. */
export function shift(A: Matrix, amount: number): Matrix {
  const S = copy(A);
  for (let i = 0; i < A.rows; i++) S.data[i * (A.rows + 1)] += amount;
  return S;
}

/** (A + A')/2. */
export function symmetricPart(A: Matrix): Matrix {
  return scale(add(A, transpose(A)), 0.5);
}

export function frobeniusNorm(A: Matrix): number {
  return norm(A.data);
}

/** The largest column sum. */
export function oneNorm({ rows, cols, data }: Matrix): number {
  let largest = 0;
  for (let j = 0; j < cols; j++) {
    let total = 0;
    for (let k = j * rows; k < (j + 1) * rows; k++) total += Math.abs(data[k]);
    largest = Math.max(largest, total);
  }
  return largest;
}
