/** What all factorisations of Σ coefficient × term have in common: the ordering, the fronts and the sorted entries. */
import type { Complex, SparseMatrix } from '../types';
import { accumulate, graphOf, haveOnePattern, inversePermutation, naturalOrder } from './graph';
import type { Matching } from './matching';
import { analyse, type Structure } from './symbolic';

/** A real matrix in the plan's numbering. The entries whose lesser index is k run from `starts[k]` to `starts[k + 1]`. */
export interface Entries {
  starts: Int32Array;
  rows: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

export interface Scaling {
  rows: Float64Array;
  columns: Float64Array;
}

/** Row k in the plan's numbering is row `rowOrder[k]` of the terms, and column k is their column `order[k]`. */
export interface Plan extends Structure {
  rowOrder: Int32Array;
  terms: Entries[];
  /** The scaling that came with the pairing of rows and columns, if there was one. */
  matched?: Scaling;
}

/** A pattern in the plan's numbering, with the place in the matrix from which each entry comes. */
type SortedPattern = Omit<Entries, 'values'> & { sources: Int32Array };

function sortPattern(
  { cols: n, columnStarts, rowIndices }: SparseMatrix,
  rowPlaces: Int32Array,
  order: Int32Array,
): SortedPattern {
  const starts = new Int32Array(n + 1);
  for (let j = 0; j < n; j++) {
    for (let k = columnStarts[order[j]], end = columnStarts[order[j] + 1]; k < end; k++)
      starts[Math.min(j, rowPlaces[rowIndices[k]]) + 1]++;
  }
  const next = accumulate(starts).slice();
  const [rows, columns, sources] = [0, 1, 2].map(() => new Int32Array(rowIndices.length));
  for (let j = 0; j < n; j++) {
    for (let k = columnStarts[order[j]], end = columnStarts[order[j] + 1]; k < end; k++) {
      const i = rowPlaces[rowIndices[k]];
      const at = next[Math.min(i, j)]++;
      rows[at] = i;
      columns[at] = j;
      sources[at] = k;
    }
  }
  return { starts, rows, columns, sources };
}

function gathered(values: Float64Array, sources: Int32Array): Float64Array {
  const list = new Float64Array(sources.length);
  for (let k = 0; k < list.length; k++) list[k] = values[sources[k]];
  return list;
}

/** Terms of one pattern, as stiffness and mass often are, share its sorting. */
function sortEntries(terms: readonly SparseMatrix[], rowPlaces: Int32Array, order: Int32Array): Entries[] {
  const patterns: SortedPattern[] = [];
  return terms.map((term) => {
    const twin = terms.findIndex((other) => haveOnePattern(term, other));
    const { sources, ...pattern } = (patterns[twin] ??= sortPattern(term, rowPlaces, order));
    return { ...pattern, values: gathered(term.values, sources) };
  });
}

export function createPlan(terms: readonly SparseMatrix[], matching?: Matching): Plan {
  const columnOfRow = matching?.columnOfRow ?? naturalOrder(terms[0].rows);
  const structure = analyse(graphOf(terms, columnOfRow));
  const rowOfColumn = inversePermutation(columnOfRow);
  const rowOrder = structure.order.map((column) => rowOfColumn[column]);
  const rowPlaces = inversePermutation(rowOrder);
  return {
    ...structure,
    rowOrder,
    terms: sortEntries(terms, rowPlaces, structure.order),
    matched: matching && {
      rows: Float64Array.from(rowOrder, (row) => matching.rowScales[row]),
      columns: Float64Array.from(structure.order, (column) => matching.columnScales[column]),
    },
  };
}

/** Rounds down to powers of two, by clearing the mantissas, so that scaling adds no rounding error. */
function roundToPowersOfTwo(values: Float64Array): void {
  const words = new Int32Array(values.buffer);
  for (let k = 0; k < words.length; k += 2) {
    words[k] = 0;
    words[k + 1] &= 0x7ff00000;
  }
}

/**
 * Factors for the rows and columns, so that pivots are chosen alike in any units; equal for symmetric terms. They make
 * the diagonal about 1. Then `sweeps` steps of Ruiz, "A scaling algorithm to equilibrate both rows and columns norms in
 * matrices" (2001), bring down what is left large beside a small or missing diagonal entry.
 */
export function equilibrate(
  { order, terms, matched }: Plan,
  coefficients: readonly Complex[],
  sweeps: number,
): Scaling {
  const n = order.length;
  const sizes = coefficients.map(({ re, im }) => Math.abs(re) + Math.abs(im));
  const [left, right] = [matched?.rows, matched?.columns].map((start) => start?.slice() ?? new Float64Array(n).fill(1));
  const rowSizes = new Float64Array(n);
  const columnSizes = new Float64Array(n);
  for (let sweep = 0; sweep <= sweeps; sweep++) {
    terms.forEach(({ rows, columns, values }, term) => {
      const weight = sizes[term];
      for (let k = 0; k < values.length; k++) {
        const i = rows[k];
        const j = columns[k];
        if (sweep === 0 && i !== j) continue;
        const size = weight * Math.abs(values[k]) * (left[i] * right[j]);
        if (size > rowSizes[i]) rowSizes[i] = size;
        if (size > columnSizes[j]) columnSizes[j] = size;
      }
    });
    let isSettled = sweep > 0;
    for (let k = 0; k < n; k++) {
      if (rowSizes[k] > 0) left[k] /= Math.sqrt(rowSizes[k]);
      if (columnSizes[k] > 0) right[k] /= Math.sqrt(columnSizes[k]);
      if (Math.min(rowSizes[k], columnSizes[k]) < 0.25 || Math.max(rowSizes[k], columnSizes[k]) > 4) isSettled = false;
      rowSizes[k] = columnSizes[k] = 0;
    }
    if (isSettled) break;
  }
  [left, right].forEach(roundToPowersOfTwo);
  return { rows: left, columns: right };
}
