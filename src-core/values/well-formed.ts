/** A matrix from a project file is not to be trusted: LAPACK and the kernels index memory by its sizes. */
import { LIMITS } from '../base/limits';
import { isSparse, type AnyMatrix, type SparseMatrix } from '../linalg/types';

const holds = (list: unknown, length: number, type: typeof Float64Array | typeof Int32Array = Float64Array): boolean =>
  list instanceof type && list.length === length;

function hasSoundColumns({ rows, cols, columnStarts, rowIndices, values, imaginary }: SparseMatrix): boolean {
  if (Math.max(rows, cols) > LIMITS.sparseOrder || !holds(columnStarts, cols + 1, Int32Array)) return false;
  const count = columnStarts[cols];
  if (columnStarts[0] !== 0 || !holds(rowIndices, count, Int32Array) || !holds(values, count)) return false;
  for (let j = 0; j < cols; j++) {
    if (columnStarts[j + 1] < columnStarts[j]) return false;
    for (let k = columnStarts[j], above = -1; k < columnStarts[j + 1]; above = rowIndices[k++])
      if (!(rowIndices[k] > above && rowIndices[k] < rows)) return false;
  }
  return imaginary === undefined || holds(imaginary, count);
}

/** Whether it is of one form only, and its arrays fit its size. O(1) if dense, O(entries + columns) if sparse. */
export function isWellFormed(A: AnyMatrix): boolean {
  if (![A.rows, A.cols].every((size) => Number.isInteger(size) && size >= 0 && size <= LIMITS.denseEntries))
    return false;
  if (['data', 'im', 'columnStarts'].filter((part) => part in A).length !== 1) return false;
  if (isSparse(A)) return hasSoundColumns(A);
  return ('im' in A ? [A.re, A.im] : [A.data]).every((part) => holds(part, A.rows * A.cols));
}
