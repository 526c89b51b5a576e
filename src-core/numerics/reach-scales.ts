/**
 * Scales each state by how strongly the inputs drive it, so that ranks are judged alike in any units of states and time.
 *
 * Balancing cannot scale a state that drives no other, such as an integrator's, and it makes the couplings along a chain
 * of slow states small. Here A is a graph, ρ is the largest geometric mean of a cycle in it (Karp, "A characterization
 * of the minimum cycle mean in a digraph", 1978), and a state's scale is the largest product of |a|/ρ along a path from
 * an input. Then no coupling exceeds ρ, and each state that the inputs reach has one of that size. O(n × entries).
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
  const walks: Float64Array[] = [new Float64Array(n)];
  while (walks.length <= n) walks.push(extendPaths(weights, walks.at(-1)!));
  const ends = indices(n).filter((i) => walks[n][i] > -Infinity);
  return maximum(ends.map((i) => minimum(vectorOf(n, (k) => (walks[n][i] - walks[k][i]) / (n - k)))));
}

/** The heaviest path to each state from any start, where no cycle has a positive weight beyond rounding. */
function heaviestPaths(weights: Matrix, starts: Float64Array): Float64Array {
  let logs = starts;
  for (let length = 1; length < weights.rows; length++) {
    const longer = extendPaths(weights, logs);
    if (longer.every((value, i) => value <= logs[i] + 1e-6)) break;
    logs = logs.map((value, i) => Math.max(value, longer[i]));
  }
  return logs;
}

/** Of a scale's exponent, so that products of two scales stay in range. */
const MAX_EXPONENT = 450;

/** Powers of two; the given states are these times the new. A sampled model is judged by A - I. */
export function reachScales(A: Matrix, B: Matrix, sampled: boolean): Float64Array {
  const n = A.rows;
  const logs = shift(A, -Number(sampled)).data.map((value) => Math.log2(Math.abs(value)));
  const cycleMean = largestCycleMean({ ...A, data: logs });
  const logRate = cycleMean === -Infinity ? 0 : cycleMean;
  const weights = { ...A, data: logs.map((value) => value - logRate) };
  const driven = new Float64Array(n).fill(-Infinity);
  forEachEntry(B, (i, _, value) => (driven[i] = Math.max(driven[i], Math.log2(Math.abs(value)))));
  const reached = heaviestPaths(weights, driven);
  // A state that no input reaches is made so small that it drives the others no harder than ρ.
  const unreached = indices(n).filter((j) => reached[j] === -Infinity);
  const pushes = heaviestPaths(
    weights,
    reached.map((value) => (value === -Infinity ? 0 : -Infinity)),
  );
  const excess = maximum(reached.map((value, i) => (value === -Infinity ? -Infinity : pushes[i] - value)));
  for (const j of unreached) reached[j] = pushes[j] - (excess === -Infinity ? 0 : excess);
  const middle = (maximum(reached) + minimum(reached)) / 2;
  return reached.map((value) => 2 ** Math.max(-MAX_EXPONENT, Math.min(MAX_EXPONENT, Math.round(value - middle))));
}
