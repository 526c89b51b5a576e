/**
 * The lowest eigenpairs of a sparse symmetric matrix, merged from those of its connected components. A small component is
 * decomposed in full, and a large one by block Lanczos; should that fail, by the solver that counts its levels.
 */
import { symmetricEigen, type SymmetricEigensystem } from '../../../linalg/eigen';
import { column } from '../../../linalg/matrix';
import { lowestModes } from '../../../linalg/sparse/lowest-modes';
import * as sparse from '../../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../../linalg/types';
import { lowestByLanczos } from './lanczos-levels';

/** The largest component that is faster dense. Empirical. */
const SMALL = 150;

export interface Level {
  value: number;
  vector: Float64Array;
}

function components({ cols: n, columnStarts, rowIndices, values }: SparseMatrix): number[][] {
  const seen = new Uint8Array(n);
  const found: number[][] = [];
  for (let root = 0; root < n; root++) {
    if (seen[root]) continue;
    seen[root] = 1;
    const members = [root];
    for (const j of members)
      for (let at = columnStarts[j]; at < columnStarts[j + 1]; at++) {
        if (values[at] === 0 || seen[rowIndices[at]]) continue;
        seen[rowIndices[at]] = 1;
        members.push(rowIndices[at]);
      }
    found.push(members.sort((a, b) => a - b));
  }
  return found;
}

/** `places` is shared between the components, and is -1 outside this one before and after. */
function restrict(A: SparseMatrix, members: number[], places: Int32Array): SparseMatrix {
  members.forEach((j, place) => (places[j] = place));
  const room = members.reduce((count, j) => count + A.columnStarts[j + 1] - A.columnStarts[j], 0);
  const columnStarts = new Int32Array(members.length + 1);
  const rowIndices = new Int32Array(room);
  const values = new Float64Array(room);
  let count = 0;
  members.forEach((j, place) => {
    for (let at = A.columnStarts[j]; at < A.columnStarts[j + 1]; at++) {
      if (A.values[at] === 0 || places[A.rowIndices[at]] < 0) continue;
      rowIndices[count] = places[A.rowIndices[at]];
      values[count++] = A.values[at];
    }
    columnStarts[place + 1] = count;
  });
  for (const j of members) places[j] = -1;
  const size = members.length;
  return {
    rows: size,
    cols: size,
    columnStarts,
    rowIndices: rowIndices.subarray(0, count),
    values: values.subarray(0, count),
  };
}

function lowestOf(A: SparseMatrix, count: number): SymmetricEigensystem {
  if (A.rows <= Math.max(SMALL, 4 * count)) return symmetricEigen(sparse.toDense(A));
  return lowestByLanczos(A, count) ?? lowestModes(A, null, count);
}

/** A solver for one matrix after another of a family. It remembers how many levels each component gave last time. */
export function createLevelSolver(count: number): (A: SparseMatrix) => Level[] {
  const shares = new Map<number, number>();
  return (A) => {
    const places = new Int32Array(A.rows).fill(-1);
    const groups = components(A);
    const parts = groups.map((members) => {
      const matrix = restrict(A, members, places);
      const share = shares.get(members[0]) ?? Math.ceil(count / groups.length);
      const asked = Math.min(count, share + 1);
      return { members, matrix, asked, ...lowestOf(matrix, asked) };
    });
    for (;;) {
      const lowest = parts
        .flatMap((part) => Array.from(part.values, (value, k) => ({ value, part, k })))
        .sort((a, b) => a.value - b.value)
        .slice(0, count);
      const cut = lowest[count - 1]?.value ?? Infinity;
      const short = parts.filter(
        ({ asked, values, matrix }) => asked < count && values.length < matrix.rows && values.at(-1)! < cut,
      );
      for (const part of short) {
        part.asked = Math.min(count, 3 * part.asked);
        Object.assign(part, lowestOf(part.matrix, part.asked));
      }
      if (short.length > 0) continue;
      for (const { members } of parts) shares.set(members[0], 0);
      return lowest.map(({ value, part, k }) => {
        shares.set(part.members[0], k + 1);
        const vector = new Float64Array(A.rows);
        const own = column(part.vectors, k);
        part.members.forEach((i, place) => (vector[i] = own[place]));
        return { value, vector };
      });
    }
  };
}
