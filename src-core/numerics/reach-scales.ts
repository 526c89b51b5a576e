/**
 * Scales each state by how strongly the inputs drive it, so that ranks are judged alike in any
 * units of states and time.
 *
 * Balancing cannot scale a state that drives no other, such as an integrator's, and it makes the
 * couplings along a chain of slow states small. Here A is a graph, ρ is the largest geometric mean
 * of a cycle in it (Karp, "A characterization of the minimum cycle mean in a digraph", 1978), and a
 * state's scale is the largest product of |a|/ρ along a path from an input. Then no coupling
 * exceeds ρ, and each state that the inputs reach has one of that size. O(n × entries).
 */
import { shift } from '../linalg/matrix';
import { forEachEntry } from '../linalg/sparse/matrix';
import type { Matrix } from '../linalg/types';
import { indices, maximum, minimum, vectorOf } from '../linalg/vector';

/** For each state, the largest `logs[j] + weights[i, j]`. */
function extendPaths({ rows, data: weights }: Matrix, logs: Float64Array): Float64Array {
  const next = new Float64Array(rows).fill(-Infinity);
  for (let j = 0; j < rows; j++) {
    if (logs[j] === -Infinity) continue;
    for (let i = 0; i < rows; i++) next[i] = Math.max(next[i], logs[j] + weights[i + j * rows]);
  }
  return next;
}

/** -∞ if there is no cycle. */
function largestCycleMean(weights: Matrix): number {
  const n = weights.rows;
  // Entry i of walks[k] is the weight of the heaviest walk of k steps that ends at state i.
  const walks: Float64Array[] = [new Float64Array(n)];
  while (walks.length <= n) walks.push(extendPaths(weights, walks.at(-1)!));
  const ends = indices(n).filter((i) => walks[n][i] > -Infinity);
  const meanAt = (i: number): number => minimum(vectorOf(n, (k) => (walks[n][i] - walks[k][i]) / (n - k)));
  return maximum(ends.map(meanAt));
}

/** A path that is heavier by less than this, in binary digits, has only gone round a cycle of weight 0. */
const NO_GAIN = 1e-6;

/** The heaviest path to each state from any start, where no cycle has a positive weight beyond rounding. */
function heaviestPaths(weights: Matrix, starts: Float64Array): Float64Array {
  let logs = starts;
  for (let length = 1; length < weights.rows; length++) {
    const longer = extendPaths(weights, logs);
    if (longer.every((value, i) => value <= logs[i] + NO_GAIN)) break;
    logs = logs.map((value, i) => Math.max(value, longer[i]));
  }
  return logs;
}

/**
 * Gives a logarithmic scale to each state that no input reaches, which has -∞ in `reached`. It is
 * made so small that the state drives the others no harder than ρ.
 */
function withUnreachedStates(weights: Matrix, reached: Float64Array): Float64Array {
  const isUnreached = (i: number): boolean => reached[i] === -Infinity;
  const starts = reached.map((_, i) => (isUnreached(i) ? 0 : -Infinity));
  const fromUnreached = heaviestPaths(weights, starts);
  const excesses = reached.map((value, i) => (isUnreached(i) ? -Infinity : fromUnreached[i] - value));
  const largest = maximum(excesses);
  const excess = largest === -Infinity ? 0 : largest;
  return reached.map((value, i) => (isUnreached(i) ? fromUnreached[i] - excess : value));
}

/** Of a scale's exponent, so that products of two scales stay in range. */
const MAX_EXPONENT = 450;

/** Powers of two; the given states are these times the new. A sampled model is judged by A - I. */
export function reachScales(A: Matrix, B: Matrix, sampled: boolean): Float64Array {
  const logs = shift(A, -Number(sampled)).data.map((value) => Math.log2(Math.abs(value)));
  const cycleMean = largestCycleMean({ ...A, data: logs });
  const logRate = cycleMean === -Infinity ? 0 : cycleMean;
  const weights = { ...A, data: logs.map((value) => value - logRate) };

  const driven = new Float64Array(A.rows).fill(-Infinity);
  forEachEntry(B, (i, _, value) => {
    driven[i] = Math.max(driven[i], Math.log2(Math.abs(value)));
  });
  const exponents = withUnreachedStates(weights, heaviestPaths(weights, driven));
  const middle = (maximum(exponents) + minimum(exponents)) / 2;
  return exponents.map((exponent) => {
    const centred = Math.round(exponent - middle);
    return 2 ** Math.max(-MAX_EXPONENT, Math.min(MAX_EXPONENT, centred));
  });
}
