/**
 * Puts large entries on the diagonal: the pairing of rows with columns whose entries have the greatest product, by
 * shortest augmenting paths. Duff and Koster, "On algorithms for permuting large entries to the diagonal of a sparse
 * matrix" (2001). Close to O(entries) when most columns get their first choice.
 */
import type { SparseMatrix } from '../types';
import { Heap } from './heap';

export interface Matching {
  /** The column that each row is paired with. */
  columnOfRow: Int32Array;
  /** With these factors on its rows and columns, the paired entries have size 1 and no other is larger. */
  rowScales: Float64Array;
  columnScales: Float64Array;
}

/** Null if every pairing meets a zero, so that the square matrix A is singular whatever its values. */
export function largestProductMatching({ cols: n, columnStarts, rowIndices, values }: SparseMatrix): Matching | null {
  // The prices u and v keep each reduced cost, cost - u[row] - v[column], at or above 0, and at 0 on the pairs.
  const costs = values.map((value) => -Math.log(Math.abs(value)));
  const [u, v, distances] = [0, 1, 2].map(() => new Float64Array(n).fill(Infinity));
  const [columnOfRow, rowOfColumn, reachedFrom, settledFor] = [0, 1, 2, 3].map(() => new Int32Array(n).fill(-1));
  for (let k = 0; k < costs.length; k++) u[rowIndices[k]] = Math.min(u[rowIndices[k]], costs[k]);
  if (u.includes(Infinity)) return null;
  for (let j = 0; j < n; j++) {
    for (let k = columnStarts[j]; k < columnStarts[j + 1]; k++) v[j] = Math.min(v[j], costs[k] - u[rowIndices[k]]);
    if (v[j] === Infinity) return null;
    for (let k = columnStarts[j]; k < columnStarts[j + 1]; k++) {
      const i = rowIndices[k];
      if (columnOfRow[i] < 0 && costs[k] - u[i] === v[j] && (rowOfColumn[j] < 0 || i === j)) rowOfColumn[j] = i;
    }
    if (rowOfColumn[j] >= 0) columnOfRow[rowOfColumn[j]] = j;
  }

  const heap = new Heap();
  for (let root = 0; root < n; root++) {
    if (rowOfColumn[root] >= 0) continue;
    const touched: number[] = [];
    let end = -1;
    let shortest = Infinity;
    heap.size = 0;
    for (let j = root, base = 0; j >= 0;) {
      for (let k = columnStarts[j]; k < columnStarts[j + 1]; k++) {
        const i = rowIndices[k];
        const distance = base + Math.max(0, costs[k] - u[i] - v[j]);
        if (distance >= distances[i] || distance >= shortest) continue;
        if (distances[i] === Infinity) touched.push(i);
        distances[i] = distance;
        reachedFrom[i] = j;
        if (columnOfRow[i] >= 0) heap.push(i, distance);
        else [end, shortest] = [i, distance];
      }
      for (j = -1; j < 0 && heap.leastKey < shortest;) {
        const i = heap.pop();
        if (settledFor[i] === root) continue;
        settledFor[i] = root;
        base = distances[i];
        j = columnOfRow[i];
      }
    }
    if (end < 0) return null;
    v[root] += shortest;
    for (const i of touched) {
      if (settledFor[i] === root) {
        u[i] -= shortest - distances[i];
        v[columnOfRow[i]] += shortest - distances[i];
      }
      distances[i] = Infinity;
    }
    for (let i = end; i >= 0;) {
      const j = reachedFrom[i];
      columnOfRow[i] = j;
      [i, rowOfColumn[j]] = [rowOfColumn[j], i];
    }
  }
  // Along a graded chain the prices can drift without bound, and would then scale a solution out of range.
  const isTame = [u, v].every((prices) => prices.every((price) => Math.abs(price) < 100));
  const [rowScales, columnScales] = [u, v].map((prices) => (isTame ? prices.map(Math.exp) : prices.fill(1)));
  return { columnOfRow, rowScales, columnScales };
}
