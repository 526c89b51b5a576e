import { block, column, copy, identity, setBlock, zeros } from '../linalg/matrix';
import { reflectColumns, reflectorOf, reflectRows } from '../linalg/reflector';
import { rankAbove, svd } from '../linalg/svd';
import type { Matrix } from '../linalg/types';

export interface Staircase {
  /** Orthogonal. Its first `order` columns span the controllable subspace. */
  Q: Matrix;
  /**
   * Q'AQ: block upper Hessenberg with subdiagonal blocks of full row rank, and zero below the
   * controllable part.
   */
  A: Matrix;
  /** Q'B, zero below its first block. */
  B: Matrix;
  /** n₁ ≥ n₂ ≥ ..., where n₁ is the rank of B. */
  blockSizes: number[];
  /**
   * The number of controllable states. The eigenvalues of A's trailing block are the uncontrollable
   * poles.
   */
  order: number;
  /** The least singular value that counted; infinite if none did. */
  leastKept: number;
  /** The largest that did not; 0 if all did. */
  largestDropped: number;
}

/**
 * The controllability staircase of (A, B), by an orthogonal change of states; pass (A', C') for
 * observability. Singular values up to the absolute `threshold` count as zero, in B and in the
 * blocks of A alike, so scale B to A's size first. The form is exact for matrices within that
 * threshold and rounding. A and B may be empty.
 *
 * Van Dooren, "The generalized eigenstructure problem in linear system theory", 1981. About 5n³
 * operations.
 */
export function staircase(A: Matrix, B: Matrix, threshold: number): Staircase {
  const n = A.rows;
  const form: Staircase = {
    Q: identity(n),
    A: copy(A),
    B: copy(B),
    blockSizes: [],
    order: 0,
    leastKept: Infinity,
    largestDropped: 0,
  };
  // What drives the states that are not reached yet: first B, then the columns of the last block.
  let driver = form.B;
  let left = 0;
  let right = B.cols;
  while (form.order < n && right > left) {
    const top = form.order;
    const { U, values } = svd(block(driver, top, n, left, right));
    const rank = rankAbove(values, threshold);
    form.leastKept = Math.min(form.leastKept, values[rank - 1] ?? Infinity);
    form.largestDropped = Math.max(form.largestDropped, values[rank] ?? 0);
    // Turns the range of that block into its first rows, unless it has no others.
    for (let k = 0; k < rank && top + rank < n; k++) {
      const P = reflectorOf(column(U, k).subarray(k), 0, top + k);
      reflectRows(U, { ...P, start: k }, k + 1, rank);
      if (top === 0) reflectRows(form.B, P);
      reflectRows(form.A, P, left);
      reflectColumns(form.A, P);
      reflectColumns(form.Q, P);
    }
    setBlock(driver, top + rank, left, zeros(n - top - rank, right - left));
    if (rank > 0) form.blockSizes.push(rank);
    form.order += rank;
    driver = form.A;
    left = top;
    right = form.order;
  }
  return form;
}
