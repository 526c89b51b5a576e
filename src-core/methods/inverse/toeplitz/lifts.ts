/**
 * Newton's method with the three lifts of Chu, "On a Newton method for the inverse Toeplitz
 * eigenvalue problem", Algorithm 4.1. On blocks it is the algorithm of Liu, Zhang, Ferreira and
 * Ralha, "On inverse eigenvalue problems for block Toeplitz matrices with Toeplitz blocks". A lift
 * finds the eigenvectors for the next tangent step.
 *
 * Each needs a near start, and gives a normalised generator, or null if its steps do not reach the
 * search's tolerance. A step costs O(n³).
 */
import { refuseOption } from '../../../base/errors';
import { solve } from '../../../linalg/lu';
import { add, entry, identity, matrixOf, subtract } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { allFinite, minimum } from '../../../linalg/vector';
import type { ToeplitzIterate } from './problem';
import type { ToeplitzSearch } from './search';
import { allClasses, type ByParity } from './structure';

/** Normalised targets closer than this are one value to the Cayley lift. */
const MIN_CAYLEY_GAP = 1e-13;

/** Between two targets of one class; infinite if no class has two. */
export function leastGap(targets: ByParity): number {
  const gaps = targets.map((values) => values.slice(1).map((value, i) => value - values[i]));
  return minimum([Infinity, ...allClasses(gaps)]);
}

/**
 * Fresh eigenvectors at every step. Local ordering keeps the `given` classes; with null, global
 * ordering goes by rank.
 */
export function liftByOrdering(
  search: ToeplitzSearch,
  start: ToeplitzIterate,
  given: ByParity | null,
  maxSteps: number,
): Float64Array | null {
  const { problem } = search;
  const targetsAt = ({ values }: ToeplitzIterate): ByParity => given ?? problem.targetsByRank(values);
  if (search.recordStart(start, targetsAt(start))) return start.generator;
  let current = start;
  for (let step = 0; step < maxSteps; step++) {
    const generator = problem.structure.tangentStep(current.vectors, targetsAt(current));
    if (!allFinite(generator)) break;
    current = problem.decompose(generator);
    if (search.recordStep(current.values, targetsAt(current))) return generator;
  }
  return null;
}

/** Z(I - L/2)⁻¹(I + L/2), with the skew L that makes Z'TZ diagonal to first order. */
function cayleyRotation(Z: Matrix, T: Matrix, targets: Float64Array): Matrix {
  const n = Z.rows;
  if (n < 2) return Z;
  const W = transposeTimes(Z, multiply(T, Z));
  const halfL = matrixOf(n, n, (i, j) => {
    if (i === j) return 0;
    return entry(W, Math.min(i, j), Math.max(i, j)) / (2 * (targets[j] - targets[i]));
  });
  const I = identity(n);
  return multiply(Z, solve(subtract(I, halfL), add(I, halfL)));
}

/**
 * Turns the old eigenvectors instead of finding new ones. It refuses a target that is repeated
 * within its class.
 */
export function liftByCayley(
  search: ToeplitzSearch,
  start: ToeplitzIterate,
  targets: ByParity,
  maxSteps: number,
): Float64Array | null {
  if (leastGap(targets) <= MIN_CAYLEY_GAP) {
    refuseOption(
      'method',
      'The cayley lift cannot take a value that is repeated within one parity. Use local-ordering.',
    );
  }
  if (search.recordStart(start, targets)) return start.generator;
  const { structure } = search.problem;
  let { vectors } = start;
  for (let step = 0; step < maxSteps; step++) {
    const generator = structure.tangentStep(vectors, targets);
    if (!allFinite(generator)) break;
    if (search.recordStep(structure.eigenvalues(generator), targets)) return generator;
    vectors = structure.classMatrices(generator).map((T, c) => cayleyRotation(vectors[c], T, targets[c]));
  }
  return null;
}
