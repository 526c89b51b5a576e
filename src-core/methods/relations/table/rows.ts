/** The rows of a table of measurements. */
import { refuseModel } from '../../../base/errors';
import { counted } from '../../../base/format';
import { keptWith } from '../../../base/lazy';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { selectDense } from '../../../linalg/dense';
import { column } from '../../../linalg/matrix';
import { indices, maxAbs } from '../../../linalg/vector';
import type { MeasurementsModel } from '../../../models/measurements';

/** A warning names so many of the rows that are left out. */
const MAX_ROWS_NAMED = 12;

export interface CompleteRows {
  X: Dense;
  /** The place of each of X's rows in the table. */
  kept: readonly number[];
  droppedRows: readonly number[];
  warnings: readonly string[];
}

function droppedRowWarnings(droppedRows: number[]): string[] {
  if (droppedRows.length === 0) return [];
  const numbers = droppedRows.slice(0, MAX_ROWS_NAMED).map((i) => String(i + 1));
  if (droppedRows.length > MAX_ROWS_NAMED) numbers.push('...');
  return [
    `Left out for a missing value: ${counted(droppedRows.length, 'row')} (${numbers.join(', ')}; the first row is 1).`,
  ];
}

/** The rows whose entries are all finite; refuses if there is none. Kept with the model. */
export const completeRows = keptWith(({ points }: MeasurementsModel): CompleteRows => {
  const { rows, re, im } = complexMatrix.from(points);
  const hasGap = new Uint8Array(rows);
  for (let at = 0; at < re.length; at++) {
    if (!Number.isFinite(re[at]) || !Number.isFinite(im[at])) hasGap[at % rows] = 1;
  }
  const kept = indices(rows).filter((i) => !hasGap[i]);
  const droppedRows = indices(rows).filter((i) => hasGap[i]);
  if (kept.length === 0) refuseModel('points', 'The table has no complete row: each has an entry that is not finite.');
  return { X: selectDense(points, kept, null), kept, droppedRows, warnings: droppedRowWarnings(droppedRows) };
});

/**
 * At most `limit` evenly spread indices below `count`, with the first and the last: for a figure or
 * a spot check.
 */
export function spreadIndices(count: number, limit: number): number[] {
  if (count <= limit) return indices(count);
  return indices(limit).map((k) => Math.round((k * (count - 1)) / (limit - 1)));
}

/** Those rows of X. */
export function spreadRows(X: Dense, limit: number): Dense {
  return selectDense(X, spreadIndices(X.rows, limit), null);
}

export function countDistinctRows(X: Dense): number {
  const { rows, cols, re, im } = complexMatrix.from(X);
  function keyOfRow(i: number): string {
    const entries = indices(cols).map((k) => `${re[i + k * rows]} ${im[i + k * rows]}`);
    return entries.join();
  }
  return new Set(indices(rows).map(keyOfRow)).size;
}

/** The largest modulus in each column. */
export function columnExtents(X: Dense): number[] {
  const moduli = complexMatrix.moduli(complexMatrix.from(X));
  return indices(X.cols).map((k) => maxAbs(column(moduli, k)));
}
