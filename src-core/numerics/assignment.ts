import * as complex from '../linalg/complex';
import { holdsWholePairs } from '../linalg/conjugate-pairs';
import type { Complex } from '../linalg/types';

/**
 * Gives each of `rows` its own one of `cols` ≥ `rows`, at the least total of the finite costs, and
 * returns each row's column. The Hungarian method by shortest augmenting paths (Jonker and
 * Volgenant, 1987): O(rows² cols) at worst, and O(rows cols) when the rows prefer different
 * columns.
 */
export function cheapestAssignment(rows: number, cols: number, cost: (row: number, col: number) => number): Int32Array {
  if (rows > cols) throw new Error(`Cannot assign ${rows} rows to ${cols} columns`);
  // Each path begins at an extra column, which holds the row that is being placed.
  const root = cols;
  const rowPrice = new Float64Array(rows);
  const columnPrice = new Float64Array(cols + 1);
  const owner = new Int32Array(cols + 1).fill(-1);
  const slack = new Float64Array(cols);
  const previous = new Int32Array(cols);
  const visited = new Uint8Array(cols + 1);

  /**
   * Lowers the slacks by the paths through a column, and returns the unvisited column of least
   * slack.
   */
  function visit(column: number): number {
    visited[column] = 1;
    const row = owner[column];
    let nearest = -1;
    for (let j = 0; j < cols; j++) {
      if (visited[j]) continue;
      const reducedCost = cost(row, j) - rowPrice[row] - columnPrice[j];
      if (reducedCost < slack[j]) {
        slack[j] = reducedCost;
        previous[j] = column;
      }
      if (nearest < 0 || slack[j] < slack[nearest]) nearest = j;
    }
    return nearest;
  }

  function shiftPrices(amount: number): void {
    if (!Number.isFinite(amount)) throw new Error('An assignment needs finite costs');
    for (let j = 0; j <= cols; j++) {
      if (visited[j]) {
        rowPrice[owner[j]] += amount;
        columnPrice[j] -= amount;
      } else {
        slack[j] -= amount;
      }
    }
  }

  for (let row = 0; row < rows; row++) {
    owner[root] = row;
    slack.fill(Infinity);
    visited.fill(0);
    let column = root;
    while (owner[column] >= 0) {
      column = visit(column);
      shiftPrices(slack[column]);
    }
    // The path has reached a free column: each row on it moves one column on.
    while (column !== root) {
      owner[column] = owner[previous[column]];
      column = previous[column];
    }
  }

  const columnOf = new Int32Array(rows);
  for (let j = 0; j < cols; j++) {
    if (owner[j] >= 0) columnOf[owner[j]] = j;
  }
  return columnOf;
}

/** For each wanted value the index of its own candidate, by least total squared distance. */
export function pairByDistance(wanted: readonly Complex[], candidates: readonly Complex[]): Int32Array {
  return cheapestAssignment(
    wanted.length,
    candidates.length,
    (i, j) => complex.distance(wanted[i], candidates[j]) ** 2,
  );
}

/**
 * Replaces each rough value by its own member of `accurate`, a list closed under conjugation that
 * holds them all. Null if that would take one member of a conjugate pair without the other.
 */
export function sharpenValues(rough: readonly Complex[], accurate: readonly Complex[]): Complex[] | null {
  const nearestTo = (values: readonly Complex[]): Complex[] =>
    Array.from(pairByDistance(values, accurate), (k) => accurate[k]);
  // Rounding can turn two near real values into a pair that is equally far from both. Laid flat, it
  // tells them apart.
  const first = nearestTo(rough);
  const chosen = nearestTo(rough.map((value, k) => (first[k].im === 0 ? complex.of(value.re + value.im) : value)));
  return holdsWholePairs(chosen) ? chosen : null;
}
