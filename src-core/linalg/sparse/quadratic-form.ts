import type { SparseMatrix } from '../types';

/** q'Aq. It skips the columns where q is zero. */
export function quadraticForm({ columnStarts, rowIndices, values }: SparseMatrix, q: Float64Array): number {
  let total = 0;
  for (let j = 0; j < q.length; j++) {
    if (q[j] === 0) continue;
    const end = columnStarts[j + 1];
    let inner = 0;
    for (let at = columnStarts[j]; at < end; at++) inner += values[at] * q[rowIndices[at]];
    total += inner * q[j];
  }
  return total;
}
