/**
 * Newton's method with the three lifts of Chu, "On a Newton method for the inverse Toeplitz eigenvalue problem",
 * Algorithm 4.1; on blocks, the algorithm of Liu, Zhang, Ferreira and Ralha. Each gives a generator, or null. O(n³) a step.
 */
import { refuseOption } from '../../../base/errors';
import { solve } from '../../../linalg/lu';
import { add, entry, identity, matrixOf, subtract } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { allFinite, minimum } from '../../../linalg/vector';
import { dealByRank, type Iterate, type Search } from './search';
import { joined, type Classes } from './structure';

/** Normalised targets closer than this are one value to the Cayley lift. */
const REPEATED = 1e-13;

export function leastGap(targets: Classes): number {
  return minimum([Infinity, ...joined(targets.map((values) => values.slice(1).map((value, i) => value - values[i])))]);
}

/** Fresh eigenvectors at every step. Without classes for the targets, they are dealt out again each time by rank. */
export function liftByOrdering(
  search: Search,
  start: Iterate,
  given: Classes | null,
  steps: number,
): Float64Array | null {
  const targetsAt = ({ values }: Iterate): Classes => given ?? dealByRank(search.targets, values);
  if (search.begin(start, targetsAt(start))) return start.generator;
  for (let step = 0, current = start; step < steps; step++) {
    const generator = search.structure.tangentStep(current.vectors, targetsAt(current));
    if (!allFinite(generator)) break;
    current = search.visit(generator);
    if (search.record(current.values, targetsAt(current)) < search.tolerance) return generator;
  }
  return null;
}

/** Z(I - L/2)⁻¹(I + L/2), with the skew L that makes Z'TZ diagonal to first order. */
function turn(Z: Matrix, T: Matrix, targets: Float64Array): Matrix {
  if (Z.rows < 2) return Z;
  const W = transposeTimes(Z, multiply(T, Z));
  const half = matrixOf(Z.rows, Z.rows, (i, j) =>
    i === j ? 0 : entry(W, Math.min(i, j), Math.max(i, j)) / (2 * (targets[j] - targets[i])),
  );
  const I = identity(Z.rows);
  return multiply(Z, solve(subtract(I, half), add(I, half)));
}

export function liftByCayley(search: Search, start: Iterate, targets: Classes, steps: number): Float64Array | null {
  if (leastGap(targets) <= REPEATED)
    refuseOption(
      'method',
      'The cayley lift cannot take a value that is repeated within one parity. Use local-ordering.',
    );
  if (search.begin(start, targets)) return start.generator;
  const { structure } = search;
  for (let step = 0, { vectors } = start; step < steps; step++) {
    const generator = structure.tangentStep(vectors, targets);
    if (!allFinite(generator)) break;
    if (search.record(structure.eigenvalues(generator), targets) < search.tolerance) return generator;
    vectors = structure.blocks(generator).map((T, c) => turn(vectors[c], T, targets[c]));
  }
  return null;
}
