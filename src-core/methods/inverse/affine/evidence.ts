/** Second opinions on a fit, from its stated parameters and eigenpairs. */
import { bandCounter, halfBandwidth } from '../../../linalg/band-inertia';
import { symmetricEigenvalues } from '../../../linalg/eigen';
import { column } from '../../../linalg/matrix';
import { applyToVector } from '../../../linalg/operations';
import { toDense } from '../../../linalg/sparse/matrix';
import type { Matrix, SparseMatrix } from '../../../linalg/types';
import { addScaledInPlace, indices, maximum, norm } from '../../../linalg/vector';
import type { RealFamily } from './family';
import type { Eigenpair } from './lowest-eigenpairs';
import type { EigenvalueFitProblem } from './problem';

/** Finding all eigenvalues stays cheap beside a sparse fit up to this order. Empirical. */
const MAX_DENSE_ORDER = 400;
/** So does an inertia count up to this half-bandwidth. Empirical. */
const MAX_HALF_BANDWIDTH = 100;

/** Each vector with its eigenvalue, of which `copies` vectors share one. */
export function eigenpairsOf(eigenvalues: Float64Array, vectors: Matrix, copies: number): Eigenpair[] {
  return indices(vectors.cols).map((k) => ({
    value: eigenvalues[Math.floor(k / copies)],
    vector: column(vectors, k),
  }));
}

/** |A(x)q - λq|, term by term, without assembling A(x). */
export function eigenpairResidual({ A0, basis }: RealFamily, x: Float64Array, { value, vector }: Eigenpair): number {
  const r = applyToVector(A0, vector);
  for (const [j, A] of basis.entries()) addScaledInPlace(r, x[j], applyToVector(A, vector));
  addScaledInPlace(r, -value, vector);
  return norm(r);
}

/**
 * Gives the number of eigenvalues below a level. There is none for a large matrix whose factors
 * would fill.
 */
function eigenvalueCounter(A: SparseMatrix, isDense: boolean): ((level: number) => number) | undefined {
  if (isDense || A.rows <= MAX_DENSE_ORDER) {
    const values = symmetricEigenvalues(toDense(A));
    return (level) => values.filter((value) => value < level).length;
  }
  return halfBandwidth(A) <= MAX_HALF_BANDWIDTH ? bandCounter(A) : undefined;
}

/**
 * How many eigenvalues of A should have been matched in place of a stated one, by more than
 * `margin`. Undefined if counting would cost too much.
 */
export function countPassedOver(
  { match, targets, family, isDense }: EigenvalueFitProblem,
  A: SparseMatrix,
  eigenvalues: Float64Array,
  margin: number,
): number | undefined {
  const countBelow = eigenvalueCounter(A, isDense);
  if (!countBelow) return undefined;

  const unlistedBetween = (low: number, high: number): number => {
    if (!(high - low > 2 * margin)) return 0;
    const belowHigh = high === Infinity ? A.rows : countBelow(high - margin);
    const belowLow = low === -Infinity ? 0 : countBelow(low + margin);
    const listed = eigenvalues.filter((value) => value > low && value < high).length;
    return Math.max(0, (belowHigh - belowLow) / family.copies - listed);
  };

  if (match === 'smallest') return unlistedBetween(-Infinity, eigenvalues.at(-1)!);
  if (match === 'largest') return unlistedBetween(eigenvalues[0], Infinity);
  const nearerCounts = targets.map((target, i) => {
    const distance = Math.abs(eigenvalues[i] - target);
    return unlistedBetween(target - distance, target + distance);
  });
  return maximum(nearerCounts);
}
