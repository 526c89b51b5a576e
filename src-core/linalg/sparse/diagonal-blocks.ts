import type { SparseMatrix } from '../types';

/** A part of a symmetric matrix that no nonzero entry joins to the rest. */
export interface DiagonalBlock {
  /** Its rows and columns in the whole matrix, rising. */
  members: number[];
  matrix: SparseMatrix;
}

/** By breadth-first search. */
function connectedComponents({ cols: n, columnStarts, rowIndices, values }: SparseMatrix): number[][] {
  const seen = new Uint8Array(n);
  const components: number[][] = [];
  for (let root = 0; root < n; root++) {
    if (seen[root]) continue;
    seen[root] = 1;
    const members = [root];
    for (const j of members) {
      for (let at = columnStarts[j]; at < columnStarts[j + 1]; at++) {
        const i = rowIndices[at];
        if (values[at] === 0 || seen[i]) continue;
        seen[i] = 1;
        members.push(i);
      }
    }
    components.push(members.sort((a, b) => a - b));
  }
  return components;
}

/** `places` is scratch space that the components share. It holds -1 before and after. */
function restrict(A: SparseMatrix, members: number[], places: Int32Array): SparseMatrix {
  const size = members.length;
  let room = 0;
  for (let place = 0; place < size; place++) {
    const j = members[place];
    places[j] = place;
    room += A.columnStarts[j + 1] - A.columnStarts[j];
  }

  const columnStarts = new Int32Array(size + 1);
  const rowIndices = new Int32Array(room);
  const values = new Float64Array(room);
  let count = 0;
  for (let place = 0; place < size; place++) {
    const j = members[place];
    for (let at = A.columnStarts[j]; at < A.columnStarts[j + 1]; at++) {
      const row = places[A.rowIndices[at]];
      if (A.values[at] === 0 || row < 0) continue;
      rowIndices[count] = row;
      values[count] = A.values[at];
      count++;
    }
    columnStarts[place + 1] = count;
  }

  for (const j of members) places[j] = -1;
  return {
    rows: size,
    cols: size,
    columnStarts,
    rowIndices: rowIndices.subarray(0, count),
    values: values.subarray(0, count),
  };
}

/**
 * The connected components of a symmetric matrix, in the order of their first rows. Stored zeros
 * join nothing.
 */
export function diagonalBlocks(A: SparseMatrix): DiagonalBlock[] {
  const places = new Int32Array(A.rows).fill(-1);
  return connectedComponents(A).map((members) => ({
    members,
    matrix: restrict(A, members, places),
  }));
}
