/** Solves with a sparse factorisation, a block at a time: four real right-hand sides, or two complex ones. */
import * as complexMatrix from '../complex-matrix';
import type { Workspace } from '../kernels/workspace';
import { zeros } from '../matrix';
import type { Elimination } from './multifrontal';
import type { Entries } from './plan';

/** The numbers in a row of a block; see `assembly/block.ts`. */
export const BLOCK_WIDTH = 4;

/** A term as the kernels take it: the number of its entries, and the addresses of their rows, columns and values. */
export type StoredEntries = [count: number, rows: number, columns: number, values: number];

export function storeEntries(space: Workspace, { rows, columns, values }: Entries): StoredEntries {
  return [values.length, space.put(rows), space.put(columns), space.put(values)];
}

/** Writes `sign` times column j of a matrix into one lane of a block, whose row k is row `order[k]` of the matrix. */
function fillLane(
  block: Float64Array,
  lane: number,
  order: Int32Array,
  data: Float64Array,
  j: number,
  sign: number,
): void {
  for (let k = 0, start = j * order.length; k < order.length; k++)
    block[BLOCK_WIDTH * k + lane] = sign * data[start + order[k]];
}

/** The reverse of `fillLane`. */
export function readLane(
  block: Float64Array,
  lane: number,
  order: Int32Array,
  data: Float64Array,
  j: number,
  factor: number,
): void {
  for (let k = 0, start = j * order.length; k < order.length; k++)
    data[start + order[k]] = factor * block[BLOCK_WIDTH * k + lane];
}

/**
 * X with AX = B, or A^H X = B; complex if the factors are. With `refine`, one step of iterative refinement follows,
 * which makes the backward error small entry by entry (Skeel, "Iterative refinement implies numerical stability for
 * Gaussian elimination", 1980).
 */
export function createSolver(
  elimination: Elimination,
  refine: boolean,
): (B: complexMatrix.Dense, adjoint: boolean) => complexMatrix.Dense {
  const { space, plan, coefficients, scaling, fronts, records, inverses, gap, isComplex } = elimination;
  const { kernels } = space;
  const n = plan.order.length;
  const length = BLOCK_WIDTH * n;
  const [given, work, solution] = [0, 1, 2].map(() => space.allocate(length));
  const scales = [space.put(scaling.rows), space.put(scaling.columns)];
  const orders = [plan.rowOrder, plan.order];
  const terms = refine ? plan.terms.map((term) => storeEntries(space, term)) : [];

  /** Side 0 solves with A, and side 1 with its transpose. `to` may be `given`. */
  function solveBlock(side: number, to: number): void {
    kernels.scaleRows(n, scales[side], given, work);
    kernels.forward(fronts, records, side, gap, work);
    kernels.divide(fronts, records, side, gap, inverses, work, to);
    kernels.backward(fronts, records, 1 - side, gap, to);
    kernels.scaleRows(n, scales[1 - side], to, to);
  }

  function refineBlock(side: number): void {
    terms.forEach(([count, rows, columns, values], term) => {
      const { re, im } = coefficients[term];
      kernels.addSparseTimes(count, side ? columns : rows, side ? rows : columns, values, -re, -im, solution, given);
    });
    solveBlock(side, given);
    kernels.addScaled(length, 1, given, solution);
  }

  return (B, adjoint) => {
    if (B.rows !== n) throw new Error(`Cannot solve ${n} equations with a right-hand side of ${B.rows} rows`);
    const side = Number(adjoint);
    const X = isComplex ? complexMatrix.zeros(n, B.cols) : zeros(n, B.cols);
    const [from, to] = [B, X].map((matrix) => ('im' in matrix ? [matrix.re, matrix.im] : [matrix.data]));
    const width = BLOCK_WIDTH / to.length;
    // A^H X = B is A' conj(X) = conj(B).
    const signs = [1, adjoint ? -1 : 1];
    const input = space.doubles(given, length);
    const output = space.doubles(solution, length);
    for (let left = 0; left < B.cols; left += width) {
      const count = Math.min(width, B.cols - left);
      input.fill(0);
      from.forEach((data, part) => {
        for (let j = 0; j < count; j++) fillLane(input, part * width + j, orders[side], data, left + j, signs[part]);
      });
      solveBlock(side, solution);
      if (refine) refineBlock(side);
      to.forEach((data, part) => {
        for (let j = 0; j < count; j++)
          readLane(output, part * width + j, orders[1 - side], data, left + j, signs[part]);
      });
    }
    return X;
  };
}
