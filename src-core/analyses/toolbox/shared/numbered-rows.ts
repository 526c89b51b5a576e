import type { Cell } from '../../../figures/view';
import type { Dense } from '../../../linalg/complex-matrix';
import { rowAsList } from '../../../linalg/dense';
import { indices } from '../../../linalg/vector';

/** A matrix as the rows of a table, each after its number from 1. A real entry is written as one. */
export function numberedRows(A: Dense): Cell[][] {
  return indices(A.rows).map((i) => {
    const cells = rowAsList(A, i).map((value) => (value.im === 0 ? value.re : value));
    return [i + 1, ...cells];
  });
}
