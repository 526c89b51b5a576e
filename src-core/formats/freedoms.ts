/** Finite-element matrices whose entries are addressed by node and direction. */
import { forEachEntry } from '../linalg/sparse/matrix';
import type { SparseMatrix } from '../linalg/types';
import { Entries } from './entries';

/** Degrees of freedom, numbered as they first occur. */
export class Freedoms {
  private readonly numbers = new Map<string, number>();

  numberOf(node: number, direction: number): number {
    const label = `${node}:${direction}`;
    if (!this.numbers.has(label)) this.numbers.set(label, this.numbers.size);
    return this.numbers.get(label)!;
  }

  get labels(): string[] {
    return [...this.numbers.keys()];
  }
}

export const isFreedom = (label: string): boolean => /^-?\d+:\d+$/.test(label);

/** By node, then by direction; each once. */
export function sortFreedoms(labels: Iterable<string>): string[] {
  return Array.from(new Set(labels), (label) => ({ label, key: label.split(':').map(Number) }))
    .sort((a, b) => a.key[0] - b.key[0] || a.key[1] - b.key[1])
    .map(({ label }) => label);
}

/** Where each of the labels stands in the whole list. */
export function placesIn(whole: string[], labels: string[]): number[] {
  const index = new Map(whole.map((label, k) => [label, k]));
  return labels.map((label) => index.get(label)!);
}

export function holds({ columnStarts, rowIndices }: SparseMatrix, i: number, j: number): boolean {
  for (let [low, high] = [columnStarts[j], columnStarts[j + 1]]; low < high;) {
    const middle = (low + high) >>> 1;
    if (rowIndices[middle] === i) return true;
    if (rowIndices[middle] < i) low = middle + 1;
    else high = middle;
  }
  return false;
}

/** The whole of a symmetric matrix; undefined if some pair of entries is given on both sides of the diagonal. */
export function mirrored(half: SparseMatrix): SparseMatrix | undefined {
  let isHalf = true;
  const entries = new Entries(half.imaginary !== undefined, 2 * half.values.length);
  forEachEntry(half, (i, j, re, im) => {
    if (i > j && holds(half, j, i)) isHalf = false;
    entries.put(i, j, re, im, 'symmetric');
  });
  return isHalf ? entries.toMatrix(half.rows, half.cols) : undefined;
}
