/**
 * The numerical step of the sparse factorisations: A = LDU after scaling and permutation, with U = L' if symmetric.
 * Each front gathers its entries of A and what its children left, and the SIMD kernels eliminate what they stably can;
 * the rest is delayed to the parent (Duff and Reid, "The multifrontal solution of unsymmetric sets of linear
 * equations", 1984). O(n^1.5) operations and O(n log n) entries on a plane mesh.
 */
import type { Workspace } from '../kernels/workspace';
import type { Complex } from '../types';
import { equilibrate, type Plan, type Scaling } from './plan';

export const Pivoting = { definite: 0, symmetric: 1, unsymmetric: 2 } as const;
export type Pivoting = (typeof Pivoting)[keyof typeof Pivoting];

/** Each sweep halves the exponent of what is still badly scaled. */
const SCALING_SWEEPS = 4;

export interface Task {
  plan: Plan;
  coefficients: readonly Complex[];
  pivoting: Pivoting;
  isComplex: boolean;
}

/** Addresses are in `space`, in the forms that `assembly/front.ts` and `assembly/substitute.ts` describe. */
export interface Elimination extends Task {
  space: Workspace;
  scaling: Scaling;
  fronts: number;
  records: number;
  inverses: number;
  gap: number;
  /** False if a front at a root of the tree, or any front of a Cholesky factorisation, was left without a pivot. */
  isComplete: boolean;
  /** Stored in the factors. */
  entries: number;
}

const packedLength = (order: number, isSymmetric: boolean): number =>
  isSymmetric ? (order * (order + 1)) / 2 : order * order;

/** The numbers that each area must hold if no pivot is delayed. */
function predictRoom(
  { firsts, borderStarts, childCounts }: Plan,
  isSymmetric: boolean,
): Record<'panels' | 'front' | 'stack' | 'lists', number> {
  let panels = 0;
  let front = 0;
  let stack = 0;
  let lists = 0;
  let stacked = 0;
  const waiting: number[] = [];
  for (let f = 0; f < childCounts.length; f++) {
    const own = firsts[f + 1] - firsts[f];
    const size = own + borderStarts[f + 1] - borderStarts[f];
    for (let child = 0; child < childCounts[f]; child++) stacked -= waiting.pop()!;
    const remainder = packedLength(size - own, isSymmetric);
    if (size > own) waiting.push(remainder);
    stacked += remainder;
    stack = Math.max(stack, stacked);
    front = Math.max(front, size * (size + (isSymmetric ? own : 0)));
    panels += (isSymmetric ? 1 : 2) * size * own;
    lists += (isSymmetric ? 1 : 2) * size;
  }
  return { panels, front, stack, lists };
}

/** Adds the entries that belong to the vertices from `first` up to `last` to the front that starts at `heap[front]`. */
function addEntries(
  { plan, coefficients, pivoting, scaling, gap }: Elimination,
  first: number,
  last: number,
  places: Int32Array,
  heap: Float64Array,
  front: number,
  size: number,
): void {
  const { rows: left, columns: right } = scaling;
  const isSymmetric = pivoting !== Pivoting.unsymmetric;
  const imaginary = gap / 8;
  for (let term = 0; term < coefficients.length; term++) {
    const { starts, rows, columns, values } = plan.terms[term];
    const { re, im } = coefficients[term];
    for (let k = starts[first], end = starts[last]; k < end; k++) {
      const i = rows[k];
      const j = columns[k];
      if (isSymmetric && i < j) continue;
      const at = front + places[i] + places[j] * size;
      const value = values[k] * left[i] * right[j];
      heap[at] += re * value;
      if (im !== 0) heap[at + imaginary] += im * value;
    }
  }
}

/** Null if delayed pivots need more than `slack` times the predicted room. */
export function eliminate(task: Task, space: Workspace, slack: number): Elimination | null {
  const { plan, pivoting } = task;
  const { firsts, borderStarts, borders, childCounts } = plan;
  const { kernels } = space;
  const n = plan.order.length;
  const fronts = childCounts.length;
  const isSymmetric = pivoting !== Pivoting.unsymmetric;
  const sides = isSymmetric ? 1 : 2;

  // From here on, places in memory count doubles or integers, and become addresses only as they go to the kernels.
  const predicted = predictRoom(plan, isSymmetric);
  const roomFor = (count: number): number => Math.ceil(slack * (count + 4096));
  const [records, childPlaces, listsStart] = [6 * fronts, n, roomFor(predicted.lists)].map(
    (count) => space.allocate(count / 2) / 4,
  );
  const listsEnd = space.top / 4;
  const inverses = space.zeros(2 * n) / 8;
  // A front is squared, so a few delays swell it much more than they swell the factors.
  const areas = [
    roomFor(predicted.front * Math.min(slack, 2) + (slack > 1 ? predicted.panels / 16 : 0)),
    roomFor(predicted.stack * Math.min(slack, 2)),
    roomFor(predicted.panels),
  ];
  const [front, stackStart, panelsStart] = areas.map((count) => space.allocate(count) / 8);
  const panelsEnd = space.top / 8;
  const gap = task.isComplex ? space.allocate(panelsEnd - front) - 8 * front : 0;
  const heap = space.doubles(0, space.top / 8);
  const integers = space.integers(0, listsEnd);

  const scaling = equilibrate(plan, task.coefficients, pivoting === Pivoting.definite ? 0 : SCALING_SWEEPS);
  const result: Elimination = {
    ...task,
    space,
    scaling,
    fronts,
    records: 4 * records,
    inverses: 8 * inverses,
    gap,
    isComplete: false,
    entries: 0,
  };
  kernels.beginFactorization(pivoting, gap, 8 * front);

  // The fronts whose remainders wait on the stack, where each remainder starts, and how many pivots each has delayed.
  const [waiting, remainders, delays, places] = [fronts, fronts + 1, fronts, n].map((length) => new Int32Array(length));
  remainders[0] = stackStart;
  for (let f = 0, depth = 0, rows = listsStart, lower = panelsStart, eliminated = 0; f < fronts; f++) {
    const bottom = depth - childCounts[f];
    let delayed = 0;
    for (let level = bottom; level < depth; level++) delayed += delays[level];
    const summed = delayed + firsts[f + 1] - firsts[f];
    const size = summed + borderStarts[f + 1] - borderStarts[f];
    const columns = isSymmetric ? rows : rows + size;
    const upper = isSymmetric ? front + size * size : lower + size * summed;
    if (columns + size > listsEnd || lower + sides * size * summed > panelsEnd) return null;
    if (front + size * (size + (isSymmetric ? summed : 0)) > stackStart) return null;

    for (let k = delayed; k < size; k++) {
      const vertex = k < summed ? firsts[f] + k - delayed : borders[borderStarts[f] + k - summed];
      integers[rows + k] = integers[columns + k] = vertex;
      places[vertex] = k;
    }
    kernels.clearFront(size);
    addEntries(result, firsts[f], firsts[f + 1], places, heap, front, size);
    for (let level = bottom, next = 0; level < depth; level++) {
      const record = records + 6 * waiting[level];
      const pivots = integers[record + 1];
      const order = integers[record] - pivots;
      const childRows = (integers[record + 3] >>> 2) + pivots;
      const childColumns = (integers[record + 5] >>> 2) + pivots;
      for (let k = 0; k < delays[level]; k++, next++) {
        integers[rows + next] = integers[childRows + k];
        integers[columns + next] = integers[childColumns + k];
        integers[childPlaces + k] = next;
      }
      for (let k = delays[level]; k < order; k++) integers[childPlaces + k] = places[integers[childRows + k]];
      kernels.addRemainder(order, 8 * remainders[level], 4 * childPlaces);
    }
    depth = bottom;

    const pivots = kernels.eliminate(
      summed,
      delayed,
      8 * lower,
      8 * upper,
      4 * rows,
      4 * columns,
      8 * (inverses + 2 * eliminated),
    );
    if (pivots < summed && (pivoting === Pivoting.definite || size === summed)) return result;
    const record = records + 6 * f;
    integers[record] = size;
    integers[record + 1] = pivots;
    integers[record + 2] = 8 * lower;
    integers[record + 3] = 4 * rows;
    integers[record + 4] = 8 * (isSymmetric ? lower : upper);
    integers[record + 5] = 4 * columns;
    if (size > summed) {
      remainders[depth + 1] = remainders[depth] + packedLength(size - pivots, isSymmetric);
      if (remainders[depth + 1] > panelsStart) return null;
      kernels.storeRemainder(8 * remainders[depth]);
      waiting[depth] = f;
      delays[depth++] = summed - pivots;
    }
    eliminated += pivots;
    result.entries += (sides * pivots * (2 * size - pivots + 1)) / 2;
    rows = columns + size;
    if (pivots > 0) lower = (isSymmetric ? lower : upper) + size * pivots;
  }
  result.isComplete = true;
  return result;
}

export interface Inertia {
  negative: number;
  zero: number;
  positive: number;
}

/** The signs of D's eigenvalues. For an unsymmetric factorisation only `zero` has a meaning. */
export function inertiaOf({ space, inverses, plan, pivoting }: Elimination): Inertia {
  const n = plan.order.length;
  const values = space.doubles(inverses, 2 * n);
  const inertia = { negative: 0, zero: 0, positive: 0 };
  for (let k = 0; k < n; k++) {
    const diagonal = values[2 * k];
    const other = values[2 * k + 1];
    if (!Number.isFinite(diagonal + other) || (diagonal === 0 && other === 0)) inertia.zero++;
    else if (other === 0 || pivoting === Pivoting.unsymmetric) inertia[diagonal < 0 ? 'negative' : 'positive']++;
    else if (diagonal * values[2 * ++k] > other * other) inertia[diagonal < 0 ? 'negative' : 'positive'] += 2;
    else {
      inertia.negative++;
      inertia.positive++;
    }
  }
  return inertia;
}
