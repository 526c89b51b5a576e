/** Dense complex matrices, built on their two real parts. Import as a namespace: `import * as complexMatrix from`. */
import * as real from './matrix';
import { multiply as multiplyReal } from './product';
import type { Complex, ComplexMatrix, ComplexVector, Matrix } from './types';
import { norm, vectorOf, type Vector } from './vector';

/** A dense matrix, real or complex. */
export type Dense = Matrix | ComplexMatrix;

/** Shares the parts' storage. */
export function fromParts(re: Matrix, im: Matrix = real.zeros(re.rows, re.cols)): ComplexMatrix {
  return { rows: re.rows, cols: re.cols, re: re.data, im: im.data };
}

/** A itself if it is complex; otherwise it shares A's storage. */
export function from(A: Dense): ComplexMatrix {
  return 'im' in A ? A : fromParts(A);
}

/** A view. */
export function realPart(A: Dense): Matrix {
  return 'im' in A ? { rows: A.rows, cols: A.cols, data: A.re } : A;
}

/** A view, if A is complex. */
export function imaginaryPart(A: Dense): Matrix {
  return 'im' in A ? { rows: A.rows, cols: A.cols, data: A.im } : real.zeros(A.rows, A.cols);
}

/** Applies a real-linear operation, such as cutting or scaling, to both parts. */
export function mapParts(A: Dense, operation: (part: Matrix) => Matrix): ComplexMatrix {
  return fromParts(operation(realPart(A)), operation(imaginaryPart(A)));
}

export function zeros(rows: number, cols: number = rows): ComplexMatrix {
  return fromParts(real.zeros(rows, cols));
}

export function identity(order: number): ComplexMatrix {
  return fromParts(real.identity(order));
}

export function matrixOf(rows: number, cols: number, value: (i: number, j: number) => Complex): ComplexMatrix {
  const A = zeros(rows, cols);
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) setEntry(A, i, j, value(i, j));
  return A;
}

export function entry(A: ComplexMatrix, i: number, j: number): Complex {
  return { re: A.re[i + j * A.rows], im: A.im[i + j * A.rows] };
}

export function setEntry(A: ComplexMatrix, i: number, j: number, value: Complex): void {
  A.re[i + j * A.rows] = value.re;
  A.im[i + j * A.rows] = value.im;
}

/** A view, as a matrix of one column. */
export function column(A: ComplexMatrix, j: number): ComplexMatrix {
  return { rows: A.rows, cols: 1, re: real.column(realPart(A), j), im: real.column(imaginaryPart(A), j) };
}

export function copy(A: Dense): ComplexMatrix {
  return mapParts(A, real.copy);
}

export function block(A: Dense, top: number, bottom: number, left: number = 0, right: number = A.cols): ComplexMatrix {
  return mapParts(A, (part) => real.block(part, top, bottom, left, right));
}

export function select(A: Dense, rows: Vector | null, cols: Vector | null): ComplexMatrix {
  return mapParts(A, (part) => real.select(part, rows, cols));
}

export function fromBlocks(grid: readonly (readonly (Dense | null)[])[]): ComplexMatrix {
  const join = (part: (A: Dense) => Matrix): Matrix =>
    real.fromBlocks(grid.map((line) => line.map((A) => A && part(A))));
  return fromParts(join(realPart), join(imaginaryPart));
}

export function transpose(A: Dense): ComplexMatrix {
  return mapParts(A, real.transpose);
}

export function conjugate(A: Dense): ComplexMatrix {
  return fromParts(real.copy(realPart(A)), real.scale(imaginaryPart(A), -1));
}

/** The conjugate transpose. */
export function adjoint(A: Dense): ComplexMatrix {
  return conjugate(transpose(A));
}

/** A + factor B. */
export function add(A: Dense, B: Dense, factor: number = 1): ComplexMatrix {
  return fromParts(real.add(realPart(A), realPart(B), factor), real.add(imaginaryPart(A), imaginaryPart(B), factor));
}

export function subtract(A: Dense, B: Dense): ComplexMatrix {
  return add(A, B, -1);
}

export function scale(A: Dense, factor: Complex): ComplexMatrix {
  return scaleColumns(A, new Array<Complex>(A.cols).fill(factor));
}

/** A diag(factors). */
export function scaleColumns(A: Dense, factors: readonly Complex[]): ComplexMatrix {
  const { rows, re, im } = from(A);
  const S = zeros(rows, A.cols);
  const { re: x, im: y } = S;
  for (let j = 0; j < A.cols; j++) {
    const { re: a, im: b } = factors[j];
    for (let k = j * rows; k < (j + 1) * rows; k++) {
      x[k] = a * re[k] - b * im[k];
      y[k] = a * im[k] + b * re[k];
    }
  }
  return S;
}

/** A + amount I. */
export function shift(A: Dense, amount: Complex): ComplexMatrix {
  return fromParts(real.shift(realPart(A), amount.re), real.shift(imaginaryPart(A), amount.im));
}

function multiplyTwo(A: Dense, B: Dense): ComplexMatrix {
  if (!('im' in A)) return mapParts(B, (part) => multiplyReal(A, part));
  if (!('im' in B)) return mapParts(A, (part) => multiplyReal(part, B));
  const a = realPart(A);
  const b = imaginaryPart(A);
  const c = realPart(B);
  const d = imaginaryPart(B);
  return fromParts(
    real.subtract(multiplyReal(a, c), multiplyReal(b, d)),
    real.add(multiplyReal(a, d), multiplyReal(b, c)),
  );
}

/** The product of all factors, taken from the left. A real factor costs half. */
export function multiply(first: Dense, ...rest: Dense[]): ComplexMatrix {
  return from(rest.reduce(multiplyTwo, first));
}

export function frobeniusNorm(A: Matrix | ComplexVector): number {
  return 'im' in A ? Math.hypot(norm(A.re), norm(A.im)) : norm(A.data);
}

export function columnNorms(A: ComplexMatrix): Float64Array {
  return vectorOf(A.cols, (j) => frobeniusNorm(column(A, j)));
}

/** Columns of length 1; a zero column stays. */
export function normalizeColumns(A: ComplexMatrix): ComplexMatrix {
  const factors = columnNorms(A).map((length) => 1 / (length || 1));
  return mapParts(A, (part) => real.scaleSides(null, part, factors));
}

/** A real matrix if the imaginary part is all zero, which makes further work four times cheaper. */
export function realIfPossible(A: Dense): Dense {
  return 'im' in A && A.im.some((value) => value !== 0) ? A : realPart(A);
}

/** The modulus of each entry. */
export function moduli({ rows, cols, re, im }: ComplexMatrix): Matrix {
  return { rows, cols, data: re.map((x, k) => (im[k] === 0 ? Math.abs(x) : Math.hypot(x, im[k]))) };
}

/**
 * The real matrix [Re -Im; Im Re], which acts on real parts stacked above imaginary ones as A does. It has each
 * singular value of A twice.
 */
export function realForm(A: Dense): Matrix {
  const re = realPart(A);
  const im = imaginaryPart(A);
  return real.fromBlocks([
    [re, real.scale(im, -1)],
    [im, re],
  ]);
}
