/**
 * The steps of Algorithms 1.1 and 1.2 in Bloor Riley, Webb and Baker, "A Riemannian gradient
 * descent method for the least squares inverse eigenvalue problem", 2025. The paper proves that
 * they are the same. Each is given as Rp.
 */
import { solveTriangular } from '../../../linalg/lu';
import { add, fromColumns, scaleSides, subtract, transpose } from '../../../linalg/matrix';
import { multiplyVector, timesTranspose } from '../../../linalg/product';
import { forEachEntry, toDense } from '../../../linalg/sparse/matrix';
import type { Matrix, SparseMatrix } from '../../../linalg/types';
import type { EigenvalueFitProblem, FitIterate } from './problem';

/** tr(A'Z). */
function innerProduct(A: SparseMatrix, Z: Matrix): number {
  let total = 0;
  forEachEntry(A, (i, j, value) => {
    total += value * Z.data[i + j * Z.rows];
  });
  return total;
}

/** Puts the targets into the full decomposition, and projects that matrix on the family. O(n³). */
export function liftAndProjectStep(problem: EigenvalueFitProblem, { x, full }: FitIterate): Float64Array {
  const { family, targets, penalty, R } = problem;
  const { values, vectors, places } = full!;
  const liftedValues = values.slice();
  for (const [k, place] of places.entries()) liftedValues[place] = targets[Math.floor(k / family.copies)];
  const lifted = timesTranspose(scaleSides(null, vectors, liftedValues), vectors);

  // The projection y solves R'Ry = c, with cⱼ = tr(Aⱼ'Z) + (L'd)ⱼ.
  const Z = subtract(lifted, toDense(family.A0));
  let c = fromColumns([family.basis.map((A) => innerProduct(A, Z) / family.copies)]);
  if (penalty) c = add(c, fromColumns([multiplyVector(transpose(penalty.matrix), penalty.target)]));
  const Ry = solveTriangular(R, 'upper', c, true).data;
  const Rx = multiplyVector(R, x);
  return Ry.map((value, j) => value - Rx[j]);
}

/** p = -B⁻¹J'r, which needs the matched eigenvectors alone. */
export function riemannianGradientStep(problem: EigenvalueFitProblem, { pairs, residual }: FitIterate): Float64Array {
  const gradient = multiplyVector(transpose(problem.scaledJacobian(pairs)), residual);
  return gradient.map((value) => -value);
}
