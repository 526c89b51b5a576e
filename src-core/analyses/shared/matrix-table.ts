import type { Table } from '../../figures/view';
import { row } from '../../linalg/matrix';
import type { Matrix } from '../../linalg/types';
import { indices } from '../../linalg/vector';

/** A page holds about this many columns of numbers, and a reader this many rows. */
const MAX_COLUMNS = 10;
const MAX_ROWS = 500;

/** A matrix with named rows and columns. A large one is cut, with a note; the result's data holds all of it. */
export function matrixTable(
  id: string,
  title: string,
  A: Matrix,
  corner: string,
  rowName: (i: number) => string,
  columnName: (j: number) => string,
): Table {
  const rows = Math.min(A.rows, MAX_ROWS);
  const cols = Math.min(A.cols, MAX_COLUMNS);
  return {
    id,
    title,
    columns: [{ label: corner }, ...indices(cols).map((j) => ({ label: columnName(j) }))],
    rows: indices(rows).map((i) => [rowName(i), ...row(A, i).subarray(0, cols)]),
    note:
      rows < A.rows || cols < A.cols
        ? `The first ${rows} × ${cols} of ${A.rows} × ${A.cols} entries. Export the data for all of them.`
        : undefined,
  };
}
