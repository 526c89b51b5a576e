import { counted, formatNumber } from '../../../figures/format';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { frobeniusNorm } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { checkAtMost, type Check } from '../../analysis';
import { checkPoleError, REACHED, type Iteration } from '../closed-loop';
import type { Eigenstructure } from './eigenstructure';

/** Past this, rounding alone takes half of the poles' digits. */
const SENSITIVE = 1e8;
const RESIDUAL = 1e-8;
const REMEDY = 'Spread the poles, move fewer of them or less far, or add an actuator or sensor.';

export function checksOf(closed: Matrix, found: Eigenstructure, poleError: number): Check[] {
  const { poles, eigenvectors: X, conditionNumber } = found;
  const defect = complexMatrix.subtract(complexMatrix.multiply(closed, X), complexMatrix.scaleColumns(X, poles));
  return [
    checkPoleError(poleError, REMEDY),
    checkAtMost(
      'Condition number',
      conditionNumber,
      SENSITIVE,
      `An error in the closed-loop matrix moves a pole by at most ${formatNumber(conditionNumber, 3)} times its size.`,
      REMEDY,
    ),
    checkAtMost(
      'Eigenvector residual',
      maximum(complexMatrix.columnNorms(defect)) / (frobeniusNorm(closed) || 1),
      RESIDUAL,
      'How far the reported eigenvectors are from those of the closed loop, relative to its norm.',
      'The condition numbers may be off.',
    ),
  ];
}

export function warningsOf({ conditionNumber }: Eigenstructure, poleError: number, iteration?: Iteration): string[] {
  const warnings: string[] = [];
  if (poleError > REACHED) {
    warnings.push(
      `The closed loop misses the wanted poles by up to ${formatNumber(poleError, 2)}: they are so sensitive that rounding moves them.`,
    );
  }
  if (conditionNumber > SENSITIVE) {
    warnings.push(
      `The poles are very sensitive to errors in the model or the gain (condition number ${formatNumber(conditionNumber, 2)}). ${REMEDY}`,
    );
  }
  if (iteration && !iteration.converged) {
    warnings.push(
      `The search did not converge in ${counted(iteration.iterations, 'iteration')}, so another gain may leave the poles less sensitive.`,
    );
  }
  return warnings;
}
