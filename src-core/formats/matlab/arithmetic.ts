/** The arithmetic and the few constructors that occur in matrices typed in MATLAB's syntax. */
import { refuse } from '../../base/errors';
import { LIMITS } from '../../base/limits';
import * as complex from '../../linalg/complex';
import * as dense from '../../linalg/complex-matrix';
import { sizeText, type Complex, type ComplexMatrix } from '../../linalg/types';
import { linspace, sum } from '../../linalg/vector';

/** A real number stands for itself, which keeps long literals cheap. */
export type Value = number | ComplexMatrix;

/** Text of a few bytes must not claim much memory or time. */
const MAX_ENTRIES = LIMITS.denseOrder ** 2;
/** Of all the matrices that a text holds at one time. */
const MAX_HELD = 3 * MAX_ENTRIES;

export function reject(cause: string): never {
  refuse('invalid-file', cause);
}

export const scalar = ({ re, im }: Complex): Value => (im === 0 ? re : dense.matrixOf(1, 1, () => ({ re, im })));
export const asMatrix = (value: Value): ComplexMatrix =>
  typeof value === 'number' ? dense.matrixOf(1, 1, () => complex.of(value)) : value;
const isScalar = (value: Value): boolean => typeof value === 'number' || value.re.length === 1;

export const entriesOf = (value: Value | undefined): number => (typeof value === 'object' ? value.re.length : 0);

export function requireRoomFor(held: number): void {
  if (held > MAX_HELD) refuse('too-large', `The text makes more than ${MAX_HELD} numbers in all; use a MAT file.`);
}

function sized(rows: number, cols: number): ComplexMatrix {
  if (![rows, cols].every((size) => Number.isInteger(size) && size >= 0)) reject('a size must be a whole number');
  if (Math.max(rows, 1) * Math.max(cols, 1) > MAX_ENTRIES)
    refuse(
      'too-large',
      `${rows} × ${cols} is too large to be typed, where the limit is ${MAX_ENTRIES} entries; use a MAT file`,
    );
  return dense.zeros(rows, cols);
}

function filled(rows: number, cols: number, entry: (i: number, j: number) => Complex): Value {
  const A = sized(rows, cols);
  for (let j = 0, k = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++, k++) {
      // Memory that is never written is never taken from the system.
      const { re, im } = entry(i, j);
      if (!Object.is(re, 0)) A.re[k] = re;
      if (!Object.is(im, 0)) A.im[k] = im;
    }
  }
  return A.re.length === 1 ? scalar(dense.entry(A, 0, 0)) : A;
}

const real = (value: Value | undefined): number =>
  typeof value === 'number' ? value : reject('a single real number is expected');

function map(value: Value, change: (z: Complex) => Complex): Value {
  if (typeof value === 'number') return scalar(change(complex.of(value)));
  return filled(value.rows, value.cols, (i, j) => change(dense.entry(value, i, j)));
}

function power(a: Complex, b: Complex): Complex {
  if (a.im === 0 && b.im === 0 && (a.re >= 0 || Number.isInteger(b.re))) return complex.of(a.re ** b.re);
  return complex.exp(complex.multiply(b, complex.log(a)));
}

const OPERATIONS: Record<string, (a: Complex, b: Complex) => Complex> = {
  '+': complex.add,
  '-': complex.subtract,
  '*': (a, b) => (a.im === 0 && b.im === 0 ? complex.of(a.re * b.re) : complex.multiply(a, b)),
  '/': (a, b) => (a.im === 0 && b.im === 0 ? complex.of(a.re / b.re) : complex.divide(a, b)),
  '^': power,
};

export function operate(operator: string, left: Value, right: Value): Value {
  const operation = OPERATIONS[operator.replace('.', '')];
  if (typeof left === 'number' && typeof right === 'number')
    return scalar(operation(complex.of(left), complex.of(right)));
  const A = asMatrix(left);
  const B = asMatrix(right);
  const mismatch = (): never => reject(`"${operator}" cannot join ${sizeText(A)} and ${sizeText(B)}`);
  if (operator === '*' && !isScalar(A) && !isScalar(B)) {
    if (A.cols !== B.rows) mismatch();
    sized(A.rows, B.cols);
    const product = dense.multiply(A, B);
    return filled(A.rows, B.cols, (i, j) => dense.entry(product, i, j));
  }
  if ((operator === '/' && !isScalar(B)) || (operator === '^' && !(isScalar(A) && isScalar(B))))
    reject(`"${operator}" of matrices is not evaluated`);
  if (!isScalar(A) && !isScalar(B) && sizeText(A) !== sizeText(B)) mismatch();
  const { rows, cols } = isScalar(A) ? B : A;
  const at = (M: ComplexMatrix, i: number, j: number): Complex => dense.entry(M, i % M.rows, j % M.cols);
  return filled(rows, cols, (i, j) => operation(at(A, i, j), at(B, i, j)));
}

export function transposed(value: Value, conjugate: boolean): Value {
  if (typeof value === 'number') return value;
  return conjugate ? dense.adjoint(value) : dense.transpose(value);
}

export function range(from: Value, step: Value, to: Value): Value {
  const start = real(from);
  const stride = real(step);
  // The allowance keeps the end of 0:0.1:0.3, which rounding would lose.
  const count = stride === 0 ? 0 : Math.max(0, Math.floor((real(to) - start) / stride + 1e-10) + 1);
  return filled(1, count, (_, k) => complex.of(start + k * stride));
}

/** Joins rows of blocks; empty ones are dropped. */
export function concatenate(grid: Value[][]): Value {
  const height = (value: Value): number => (typeof value === 'number' ? 1 : value.rows);
  const width = (value: Value): number => (typeof value === 'number' ? 1 : value.cols);
  const rows = grid.map((row) => row.filter((part) => height(part) * width(part) > 0)).filter((row) => row.length > 0);
  const widths = rows.map((row) => sum(row.map(width)));
  const uneven = widths.findIndex((count) => count !== widths[0]);
  if (uneven >= 0) reject(`row ${uneven + 1} has ${widths[uneven]} entries, but row 1 has ${widths[0]}`);
  const whole = sized(sum(rows.map(([first]) => height(first))), widths[0] ?? 0);
  for (let r = 0, top = 0; r < rows.length; top += height(rows[r++][0])) {
    let at = top;
    for (const part of rows[r]) {
      if (height(part) !== height(rows[r][0])) reject(`the blocks in row ${r + 1} differ in height`);
      for (let j = 0; j < width(part); j++, at += whole.rows) {
        if (typeof part === 'number') whole.re[at] = part;
        else for (const side of ['re', 'im'] as const) whole[side].set(dense.column(part, j)[side], at);
      }
    }
  }
  return whole.re.length === 1 ? scalar(dense.entry(whole, 0, 0)) : whole;
}

function diagonal([value, shift = 0]: Value[]): Value {
  const A = asMatrix(value);
  const k = real(shift);
  if (A.rows > 1 && A.cols > 1) {
    if (k !== 0) reject('diag of a matrix is evaluated for the main diagonal only');
    return filled(Math.min(A.rows, A.cols), 1, (i) => dense.entry(A, i, i));
  }
  const order = A.re.length + Math.abs(k);
  return filled(order, order, (i, j) =>
    j - i === k ? complex.of(A.re[Math.min(i, j)], A.im[Math.min(i, j)]) : complex.of(0),
  );
}

const constant =
  (entry: (i: number, j: number) => number) =>
  ([rows, cols = rows]: Value[]): Value =>
    filled(real(rows), real(cols), (i, j) => complex.of(entry(i, j)));

function spaced([from, to, count]: Value[], usual: number, change: (x: number) => number): Value {
  const { cols } = sized(1, real(count ?? usual));
  const points = linspace(real(from), real(to), cols);
  return filled(1, cols, (_, k) => complex.of(change(points[k])));
}

const ofReal =
  (change: (x: number) => number) =>
  ([value]: Value[]): Value =>
    map(value, (z) => complex.of(change(real(scalar(z)))));

/** Each with the most arguments that it takes. */
export const FUNCTIONS = new Map<string, [most: number, call: (values: Value[]) => Value]>([
  ['zeros', [2, constant(() => 0)]],
  ['ones', [2, constant(() => 1)]],
  ['eye', [2, constant((i, j) => Number(i === j))]],
  ['diag', [2, diagonal]],
  ['linspace', [3, (values) => spaced(values, 100, (x) => x)]],
  ['logspace', [3, (values) => spaced(values, 50, (x) => 10 ** x)]],
  ['sqrt', [1, ([value]) => map(value, complex.sqrt)]],
  ['exp', [1, ([value]) => map(value, complex.exp)]],
  ['log', [1, ([value]) => map(value, complex.log)]],
  ['conj', [1, ([value]) => map(value, complex.conjugate)]],
  ['abs', [1, ([value]) => map(value, (z) => complex.of(complex.abs(z)))]],
  ['sin', [1, ofReal(Math.sin)]],
  ['cos', [1, ofReal(Math.cos)]],
  ['tan', [1, ofReal(Math.tan)]],
  ['sparse', [1, ([value]) => value]],
  ['full', [1, ([value]) => value]],
]);

export const CONSTANTS = new Map<string, Value>([
  ['pi', Math.PI],
  ['eps', Number.EPSILON],
  ['Inf', Infinity],
  ['inf', Infinity],
  ['NaN', NaN],
  ['nan', NaN],
  ['i', scalar(complex.of(0, 1))],
  ['j', scalar(complex.of(0, 1))],
]);
