/** Matrices are plain data, so that they pass unchanged between threads, processes and the project file. */

export interface Complex {
  re: number;
  im: number;
}

export interface ComplexVector {
  re: Float64Array;
  im: Float64Array;
}

/** Dense and column-major: entry (i, j) is `data[i + j * rows]`. */
export interface Matrix {
  rows: number;
  cols: number;
  data: Float64Array;
}

/** Dense and column-major, with real and imaginary parts apart. */
export interface ComplexMatrix extends ComplexVector {
  rows: number;
  cols: number;
}

/** Compressed columns. Rows rise within a column and occur once; `imaginary` makes the matrix complex. */
export interface SparseMatrix {
  rows: number;
  cols: number;
  columnStarts: Int32Array;
  rowIndices: Int32Array;
  values: Float64Array;
  imaginary?: Float64Array;
}

/** Dense or sparse, without an imaginary part. */
export type RealMatrix = Matrix | SparseMatrix;
export type AnyMatrix = Matrix | ComplexMatrix | SparseMatrix;

/** A result with several indices, such as [frequency][output][input]. The last index runs fastest. */
export interface Tensor {
  shape: number[];
  data: Float64Array;
}

export interface ComplexTensor extends ComplexVector {
  shape: number[];
}

export function isSparse(matrix: AnyMatrix): matrix is SparseMatrix {
  return 'columnStarts' in matrix;
}

export function isComplex(matrix: AnyMatrix): boolean {
  return isSparse(matrix) ? matrix.imaginary !== undefined : 'im' in matrix;
}

/** Tells a matrix of any of the three forms from other data. */
export function isMatrix(value: unknown): value is AnyMatrix {
  if (typeof value !== 'object' || value === null || !('rows' in value) || !('cols' in value)) return false;
  const { data, re, values } = value as Record<string, unknown>;
  return (data ?? re ?? values) instanceof Float64Array;
}

export function sizeText(matrix: { rows: number; cols: number }): string {
  return `${matrix.rows} × ${matrix.cols}`;
}

export const EPSILON = Number.EPSILON;
