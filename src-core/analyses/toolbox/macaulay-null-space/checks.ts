/**
 * The checks of a null space: the equations' multiples on some of its vectors, and its dimension by
 * a count.
 */
import type { Random } from '../../../base/random';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { maximum, minimum } from '../../../linalg/vector';
import { expandedSystem } from '../../../methods/polynomials/expanded-system';
import { randomCompactVector } from '../../../methods/polynomials/fast-macaulay/compact-basis';
import { BivariateMacaulay } from '../../../methods/polynomials/fast-macaulay/matrix';
import { regularDegree } from '../../../methods/polynomials/fast-macaulay/null-space';
import { possibleRanks } from '../../../methods/polynomials/fast-macaulay/rank';
import { rescaleMonomials } from '../../../methods/polynomials/fast-macaulay/units';
import { inScaledVariables } from '../../../methods/polynomials/roots/balance';
import { randomComplex } from '../../../methods/polynomials/roots/point';
import { monomialCount, monomialsUpTo, normalized, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { checkAtMost, type Check } from '../../analysis';
import type { NullSpaceRequest } from './options';
import type { NullSpaceFields } from './results';

/** Far above what rounding leaves in either method. */
export const DOUBTFUL_RESIDUAL = 1e-8;

function hasRightSizes(fields: NullSpaceFields, degree: number): boolean {
  const { rank, nullity, exponents, nullSpace, compact } = fields;
  if (fields.degree !== degree || rank + nullity !== monomialCount(2, degree)) return false;
  if (exponents.join(' ') !== monomialsUpTo(2, degree).join(' ')) return false;
  if (nullSpace && nullSpace.cols !== nullity) return false;
  return !compact || (compact.S.rows === nullity && compact.order.every((k) => k in compact.nodes));
}

/** One from each form in which the null space is published, in the scaled variables. */
function randomNullVectors({ degree, scales, nullSpace, compact }: NullSpaceFields, random: Random): Dense[] {
  const vectors: Dense[] = [];
  if (nullSpace) {
    const weights = complexMatrix.matrixOf(nullSpace.cols, 1, () => randomComplex(random));
    vectors.push(rescaleMonomials(complexMatrix.multiply(nullSpace, weights), degree, scales, -1));
  }
  if (compact) vectors.push(randomCompactVector(compact, degree, random));
  return vectors;
}

function checkResidual(fields: NullSpaceFields, given: readonly Multivariate[], random: Random): Check[] {
  const vectors = fields.nullity > 0 ? randomNullVectors(fields, random) : [];
  if (vectors.length === 0) return [];
  const equations = fields.scales ? inScaledVariables(given, fields.scales) : given;
  const M = new BivariateMacaulay(equations.map(normalized), fields.degree);
  const residuals = vectors.map((vector) => {
    const { product } = M.apply(complexMatrix.from(vector));
    return complexMatrix.frobeniusNorm(product) / complexMatrix.frobeniusNorm(vector);
  });
  return [
    checkAtMost(
      'Residual',
      maximum(residuals),
      DOUBTFUL_RESIDUAL,
      'How far the matrix, with rows of length 1, is from zero on a random vector of the null space.',
      'The equations are noisy, or the nullity is too high.',
    ),
  ];
}

function checkDimension(miss: number): Check {
  return checkAtMost(
    'Dimension',
    miss,
    0,
    "How far the nullity is from the one that the equations' degrees and common factor give.",
    'Rounding has decided the rank: the equations nearly share a factor, or their roots differ widely in size.',
  );
}

export function check(fields: NullSpaceFields, { model, options, context }: NullSpaceRequest): Check[] {
  const { given } = expandedSystem(model, options.basis);
  const degree = options.degree ?? regularDegree(given);
  if (!hasRightSizes(fields, degree)) return [checkDimension(1)];
  const residual = checkResidual(fields, given, context.random);
  const isImposed = options.nullity !== undefined;
  const ranks = isImposed ? undefined : possibleRanks(given, degree, fields.rank, context.random);
  if (!ranks) return residual;
  const miss = minimum(ranks.map((rank) => Math.abs(rank - fields.rank)));
  return [...residual, checkDimension(miss)];
}
