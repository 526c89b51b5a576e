/**
 * The checks of a joint diagonalisation, from the residuals AP - PΛ of the published P and
 * eigenvalues.
 */
import { EPSILON } from '../../../linalg/types';
import { NEARLY_DEFECTIVE } from '../../../methods/relations/joint-diagonalization/diagonalize';
import {
  diagonalizationResidual,
  type DiagonalizationResidual,
} from '../../../methods/relations/verification/diagonalization';
import { checkAtMost, type Check } from '../../analysis';
import type { DiagonalizationRequest } from './options';
import type { DiagonalizationFields } from './results';

/**
 * Rounding goes as ε times the squared condition. This factor on it leaves a hundredfold margin
 * under the check's limit.
 */
const ROUNDING_FACTOR = 1e8;
/** The reciprocal of a condition counts as at least this, below which rounding blurs it. */
const MIN_RECIPROCAL = 1e-8;

function checkStatedFigures(miss: number): Check {
  return checkAtMost(
    'Stated figures',
    miss,
    1e-6,
    'How far the eigenvalues, the squares off the diagonals and the condition are from those that P gives.',
  );
}

function statedMiss(stated: DiagonalizationFields, actual: DiagonalizationResidual): number {
  // Rounding grows with the condition, which has a check of its own.
  const rounding = Math.max(1, ROUNDING_FACTOR * EPSILON * actual.balancedCondition ** 2);
  const gap = actual.onDiagonals + Math.abs(Math.sqrt(stated.offDiagonal) - actual.residual);
  const reciprocal = 1 / actual.condition;
  const conditionMiss = Math.abs(1 / stated.condition - reciprocal) / (reciprocal + MIN_RECIPROCAL);
  return Math.max(gap / (actual.size * rounding), conditionMiss);
}

export function check(fields: DiagonalizationFields, { model, options }: DiagonalizationRequest): Check[] {
  const { P, eigenvalues } = fields;
  const order = model.matrices[0].rows;
  const hasRightSizes = P.cols === order && eigenvalues.rows === order && eigenvalues.cols === model.matrices.length;
  const actual = hasRightSizes ? diagonalizationResidual(model, P, eigenvalues) : undefined;
  if (!actual) return [checkStatedFigures(1)];
  const otherCause = options.method === 'real' ? ', or have complex eigenvalues: try auto' : '';
  return [
    checkAtMost(
      'Off the diagonals',
      actual.residual / actual.size,
      0.01,
      'The norm of what is left off the diagonals, as a share of the transformed matrices.',
      `The matrices do not share their eigenvectors${otherCause}.`,
    ),
    checkAtMost(
      'Condition of P',
      Math.min(actual.balancedCondition, actual.condition),
      NEARLY_DEFECTIVE,
      'How much noise in the matrices can be magnified in the eigenvalues, with the coordinates in like units.',
      'The family is nearly defective.',
    ),
    checkStatedFigures(statedMiss(fields, actual)),
  ];
}
