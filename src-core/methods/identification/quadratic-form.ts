import type { SparseMatrix } from '../../linalg/types';

/** q'Aq, which is the derivative of q's eigenvalue along A. It skips the columns where q is zero. */
export function quadraticForm({ columnStarts, rowIndices, values }: SparseMatrix, q: Float64Array): number {
  let total = 0;
  for (let j = 0; j < q.length; j++) {
    if (q[j] === 0) continue;
    let inner = 0;
    for (let at = columnStarts[j], end = columnStarts[j + 1]; at < end; at++) inner += values[at] * q[rowIndices[at]];
    total += inner * q[j];
  }
  return total;
}
