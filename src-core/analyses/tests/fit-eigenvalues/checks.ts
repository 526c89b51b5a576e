/** The evidence for a fit: that the eigenvalues are the matched ones of the stated parameters, and how near they come. */
import { bandCounter, halfBandwidth } from '../../../linalg/band-inertia';
import { symmetricEigenvalues } from '../../../linalg/eigen';
import { column } from '../../../linalg/matrix';
import { applyToVector, oneNormOf } from '../../../linalg/operations';
import { multiplyVector } from '../../../linalg/product';
import { toDense } from '../../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../../linalg/types';
import { addScaledInPlace, indices, maximum, norm } from '../../../linalg/vector';
import { matrixAt } from '../../../methods/inverse/affine/family';
import type { Problem } from '../../../methods/inverse/affine/problem';
import { checkAtMost, type Check } from '../../analysis';
import { rankMismatch } from '../../shared/identification/conditioning';
import { checkOrthonormal } from '../../shared/orthonormality';
import { checkStated, mismatch } from '../../shared/stated-figures';
import type { FitFields } from './present';

/** A misfit above this share of the targets' norm deserves a second look. */
const LARGE_MISFIT = 0.01;
/** Of the matrix's norm: what the iterative solvers reach, with room to spare. */
const PRECISION = 1e-7;
/** Counting stays cheap beside the fit up to this order, or else up to this half-bandwidth. Empirical. */
const SMALL_ORDER = 400;
const NARROW_BAND = 100;

/** Gives the number of eigenvalues below a level; none for a large matrix whose factors would fill. */
function counterFor(A: SparseMatrix, { inFull }: Problem): ((level: number) => number) | undefined {
  if (!inFull && A.rows > SMALL_ORDER) return halfBandwidth(A) <= NARROW_BAND ? bandCounter(A) : undefined;
  const values = symmetricEigenvalues(toDense(A));
  return (level) => values.filter((value) => value < level).length;
}

/** The eigenvalues that should have been matched in place of a stated one. */
function countPassedOver(
  eigenvalues: Float64Array,
  { match, targets, family }: Problem,
  below: (level: number) => number,
  margin: number,
): number {
  const unlistedBetween = (low: number, high: number): number => {
    if (!(high - low > 2 * margin)) return 0;
    const upper = high === Infinity ? family.A0.rows : below(high - margin);
    const lower = low === -Infinity ? 0 : below(low + margin);
    const listed = eigenvalues.filter((value) => value > low && value < high).length;
    return Math.max(0, (upper - lower) / family.copies - listed);
  };
  if (match === 'smallest') return unlistedBetween(-Infinity, eigenvalues.at(-1)!);
  if (match === 'largest') return unlistedBetween(eigenvalues[0], Infinity);
  const nearer = targets.map((target, i) => {
    const distance = Math.abs(eigenvalues[i] - target);
    return unlistedBetween(target - distance, target + distance);
  });
  return maximum(nearer);
}

/** `size` is what the misfit is relative to. */
export function checkFit(fields: FitFields, problem: Problem, size: number): Check[] {
  const { parameters, eigenvalues, vectors } = fields;
  const { family, targets, penalty } = problem;
  if (eigenvalues.length !== targets.length || vectors.cols !== family.copies * targets.length)
    return [checkStated({ eigenvalues: Infinity }, 0, 'the targets')];
  const A = matrixAt(family, parameters);
  const scale = oneNormOf(A) || 1;
  const levels = indices(vectors.cols).map((k) => ({
    value: eigenvalues[Math.floor(k / family.copies)],
    vector: column(vectors, k),
  }));
  const defects = levels.map(({ value, vector }) => {
    const r = applyToVector(family.A0, vector);
    family.basis.forEach((term, j) => addScaledInPlace(r, parameters[j], applyToVector(term, vector)));
    addScaledInPlace(r, -value, vector);
    return norm(r);
  });
  const misfit = norm(eigenvalues.map((value, i) => value - targets[i]));
  const excess = penalty && multiplyVector(penalty.matrix, parameters).map((value, i) => value - penalty.target[i]);
  const mismatches = {
    objective: mismatch([fields.objective], [(misfit ** 2 + norm(excess ?? []) ** 2) / 2]),
    rank: rankMismatch(fields.rank, problem.scaledJacobian({ levels })),
  };
  const checks = [
    checkAtMost(
      'Eigenpair residual',
      maximum(defects) / scale,
      PRECISION,
      'The largest |Aq - λq| of the fitted matrix, over its norm.',
    ),
    checkAtMost(
      'Misfit',
      misfit / size,
      LARGE_MISFIT,
      'The distance of the fitted eigenvalues from the targets, over their norm.',
      'This may be a local minimum: try another start.',
    ),
    checkOrthonormal(null, vectors),
    checkStated(mismatches, 1e-9, 'the parameters and the eigenpairs'),
  ];
  const below = counterFor(A, problem);
  if (below)
    checks.push(
      checkAtMost(
        'Eigenvalues passed over',
        countPassedOver(eigenvalues, problem, below, PRECISION * scale),
        0,
        'A count of all eigenvalues tests that the matched ones are the nearest, the smallest or the largest, as asked.',
      ),
    );
  return checks;
}
