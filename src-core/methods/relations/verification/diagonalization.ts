/** What a similarity P really does to a family, from the residuals AP - PΛ. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../linalg/lu';
import { identity, scaleSides } from '../../../linalg/matrix';
import { twoNorm } from '../../../linalg/svd';
import type { MatrixFamilyModel } from '../../../models/matrix-family';
import { balancedFamilyOf, diagonalsOf, jointNorm } from '../joint-diagonalization/family';

export interface DiagonalizationResidual {
  /** The joint norm of P⁻¹(AP - PΛ). */
  residual: number;
  /** That of its diagonals alone, which is 0 if Λ holds the diagonals of P⁻¹AP. */
  onDiagonals: number;
  /** That of the transformed matrices, or 1 if they are zero. */
  size: number;
  condition: number;
  /** The condition of P with the coordinates in like units. */
  balancedCondition: number;
}

/** Column k of `eigenvalues` is the diagonal of Λ for matrix k. Undefined for a singular P. */
export function diagonalizationResidual(
  model: MatrixFamilyModel,
  P: Dense,
  eigenvalues: Dense,
): DiagonalizationResidual | undefined {
  const { matrices, scales } = balancedFamilyOf(model);
  const inverseScales = scales.map((value) => 1 / value);
  const V = complexMatrix.mapParts(P, (part) => scaleSides(inverseScales, part, null));
  const factors = factorComplexLU(V);
  if (factors.singular) return undefined;

  const values = complexMatrix.from(eigenvalues);
  const residuals = matrices.map((A, k) => {
    const lambda = complex.toList(complexMatrix.column(values, k));
    return factors.solve(complexMatrix.subtract(complexMatrix.multiply(A, V), complexMatrix.scaleColumns(V, lambda)));
  });
  const residual = jointNorm(residuals);

  const inverse = factors.solve(identity(V.rows));
  const balancedCondition = twoNorm(V) * twoNorm(inverse);
  let condition = balancedCondition;
  if (scales.some((value) => value !== 1)) {
    const inverseOfP = complexMatrix.mapParts(inverse, (part) => scaleSides(null, part, inverseScales));
    condition = twoNorm(P) * twoNorm(inverseOfP);
  }
  return {
    residual,
    onDiagonals: jointNorm([diagonalsOf(residuals)]),
    size: Math.hypot(residual, jointNorm([values])) || 1,
    condition,
    balancedCondition,
  };
}
