/** The checks of a joint diagonalisation, from the residuals AP - PΛ of the published P and eigenvalues. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../linalg/lu';
import { identity, scaleSides } from '../../../linalg/matrix';
import { twoNorm } from '../../../linalg/svd';
import { EPSILON } from '../../../linalg/types';
import { balanceFamily, diagonalsOf, jointNorm } from '../../../methods/relations/joint-diagonalization/sweeps';
import { checkAtMost, type Check } from '../../analysis';

/** Rounding splits a defective eigenvalue into ones whose vectors have a condition of 1/√ε or more. */
export const ILL_CONDITIONED = 1e6;

interface Fields {
  P: Dense;
  eigenvalues: Dense;
  offDiagonal: number;
  condition: number;
}

function checkStated(miss: number): Check {
  return checkAtMost(
    'Stated figures',
    miss,
    1e-6,
    'How far the eigenvalues, the squares off the diagonals and the condition are from those that P gives.',
  );
}

export function checkDiagonalization(
  { P, eigenvalues, offDiagonal, condition }: Fields,
  given: readonly Dense[],
  isKeptReal: boolean,
): Check[] {
  const n = given[0].rows;
  if (P.cols !== n || eigenvalues.rows !== n || eigenvalues.cols !== given.length) return [checkStated(1)];
  const { matrices, scales } = balanceFamily(given);
  const inverses = scales.map((value) => 1 / value);
  const V = complexMatrix.mapParts(P, (part) => scaleSides(inverses, part, null));
  const factors = factorComplexLU(V);
  if (factors.singular) return [checkStated(1)];
  const inverse = factors.solve(identity(n));
  const values = complexMatrix.from(eigenvalues);
  const left = matrices.map((A, k) => {
    const scaled = complexMatrix.scaleColumns(V, complex.toList(complexMatrix.column(values, k)));
    return factors.solve(complexMatrix.subtract(complexMatrix.multiply(A, V), scaled));
  });
  const outside = jointNorm(left);
  const size = Math.hypot(outside, jointNorm([values])) || 1;
  const balancedCondition = twoNorm(V) * twoNorm(inverse);
  const ownCondition = scales.every((value) => value === 1)
    ? balancedCondition
    : twoNorm(P) * twoNorm(complexMatrix.mapParts(inverse, (part) => scaleSides(null, part, inverses)));
  // Rounding grows with the condition, which has a check of its own.
  const rounding = Math.max(1, 1e8 * EPSILON * balancedCondition ** 2);
  const miss = Math.max(
    (jointNorm([diagonalsOf(left)]) + Math.abs(Math.sqrt(offDiagonal) - outside)) / (size * rounding),
    Math.abs(1 / condition - 1 / ownCondition) / (1 / ownCondition + 1e-8),
  );
  return [
    checkAtMost(
      'Off the diagonals',
      outside / size,
      0.01,
      'The norm of what is left off the diagonals, as a share of the transformed matrices.',
      `The matrices do not share their eigenvectors${isKeptReal ? ', or have complex eigenvalues: try auto' : ''}.`,
    ),
    checkAtMost(
      'Condition of P',
      Math.min(balancedCondition, ownCondition),
      ILL_CONDITIONED,
      'How much noise in the matrices can be magnified in the eigenvalues, with the coordinates in like units.',
      'The family is nearly defective.',
    ),
    checkStated(miss),
  ];
}
