/**
 * One similarity that makes a family of matrices nearly diagonal: balance, a start, and the sweeps
 * of SimQDiag.
 */
import type { Context } from '../../../base/context';
import { refuse, refuseOption } from '../../../base/errors';
import { requireDenseOrder } from '../../../base/limits';
import type { Random } from '../../../base/random';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { scaleSides } from '../../../linalg/matrix';
import { conditionNumber } from '../../../linalg/svd';
import { EPSILON, type ComplexMatrix } from '../../../linalg/types';
import type { MatrixFamilyModel } from '../../../models/matrix-family';
import {
  areAllReal,
  balancedFamilyOf,
  bestSeparatedCombination,
  diagonalsOf,
  jointNorm,
  offDiagonalNorm,
} from './family';
import { simQDiag } from './sweeps';

/** Rounding splits a defective eigenvalue into ones whose vectors have a condition of 1/√ε or more. */
export const NEARLY_DEFECTIVE = 1e6;
/** Eigenvalues are told apart if they lie this many times their error bound from each other. */
const SEPARATION_MARGIN = 100;

interface JointDiagonalization {
  /** Whether the arithmetic, and so P and the eigenvalues, stayed real. */
  method: 'real' | 'complex';
  P: Dense;
  /** Column k is the diagonal of P⁻¹AP for matrix k. */
  eigenvalues: Dense;
  /** The sum of the squares off the diagonals. */
  offDiagonal: number;
  history: number[];
  converged: boolean;
  condition: number;
}

function eigenvectorStart(family: readonly Dense[], random: Random): ComplexMatrix {
  const { combination, vectors, separation } = bestSeparatedCombination(family, random);
  const condition = conditionNumber(vectors);
  const areApart = separation > SEPARATION_MARGIN * EPSILON * condition * jointNorm([combination]);
  if (condition <= NEARLY_DEFECTIVE || areApart) return vectors;
  refuse(
    'no-solution',
    'The family is defective, to working precision: a repeated eigenvalue lacks an eigenvector, so no similarity makes it diagonal.',
    'model.matrices',
  );
}

/**
 * `real` and `complex` start from the identity, and `auto` from the eigenvectors of a combination.
 * Refuses a defective family. A run whose sweeps ran out is returned as not converged. `simQDiag`
 * gives the tolerance and the cost.
 */
export function diagonalizeJointly(
  model: MatrixFamilyModel,
  { method, maxSweeps }: { method: 'auto' | 'real' | 'complex'; maxSweeps: number },
  context: Context,
): JointDiagonalization {
  const order = model.matrices[0].rows;
  requireDenseOrder(order);
  const { matrices, scales } = balancedFamilyOf(model);
  if (method === 'real' && !areAllReal(matrices))
    refuseOption('method', 'The method real takes no complex matrices. Use complex or auto.');
  const start = method === 'auto' ? eigenvectorStart(matrices, context.random) : complexMatrix.identity(order);
  const isReal = method !== 'complex' && areAllReal([...matrices, start]);
  const swept = simQDiag(matrices, { start, isReal, maxSweeps }, context);

  const P = complexMatrix.mapParts(swept.P, (part) => scaleSides(scales, part, null));
  const eigenvalues = diagonalsOf(swept.transformed);
  return {
    method: isReal ? 'real' : 'complex',
    P: isReal ? complexMatrix.realPart(P) : P,
    eigenvalues: isReal ? complexMatrix.realPart(eigenvalues) : eigenvalues,
    offDiagonal: offDiagonalNorm(swept.transformed) ** 2,
    history: swept.history,
    converged: swept.converged,
    condition: conditionNumber(P),
  };
}
