/** How sensitive the poles are that have the unit eigenvectors X: in the published states, and in the best units. O(n³). */
import { powerOfTwo } from '../../../linalg/balance';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../linalg/lu';
import { block, fromBlocks, identity, scale, scaleSides, stack, zeros } from '../../../linalg/matrix';
import { conditionNumber, twoNorm } from '../../../linalg/svd';
import type { ComplexMatrix } from '../../../linalg/types';
import { allFinite, maximum, minimum, vectorOf, type Vector } from '../../../linalg/vector';
import * as precise from '../../../numerics/precise/matrix';
import { PRECISE_ORDER } from '../../../numerics/precise/matrix';
import type { Plant } from './plant';

/** Past this, rounding alone takes half of the poles' digits. */
export const SENSITIVE = 1e8;
export const REMEDY = 'Spread the poles, move fewer of them or less far, or add an actuator or sensor.';

const rowNorms = (X: ComplexMatrix): Float64Array => complexMatrix.columnNorms(complexMatrix.transpose(X));

function scaleRows(X: ComplexMatrix, factors: Vector): ComplexMatrix {
  return complexMatrix.mapParts(X, (part) => scaleSides(factors, part, null));
}

/** In 32 digits, through the real matrix of twice the order that stands for X. */
function preciseInverse(X: ComplexMatrix): ComplexMatrix {
  const n = X.rows;
  const re = complexMatrix.realPart(X);
  const im = complexMatrix.imaginaryPart(X);
  const doubled = fromBlocks([
    [re, scale(im, -1)],
    [im, re],
  ]);
  const { high } = precise.solve(doubled, stack(identity(n), zeros(n)));
  return complexMatrix.fromParts(block(high, 0, n), block(high, n, 2 * n));
}

/** X⁻¹, from rows of like length so that the states' units cost no digits; null if the vectors are dependent. */
export function inverseOf(X: ComplexMatrix): ComplexMatrix | null {
  const factors = rowNorms(X).map((length) => powerOfTwo(1 / length));
  const scaled = scaleRows(X, factors);
  const lu = factorComplexLU(scaled);
  if (lu.singular) return null;
  const needsDigits = X.rows <= PRECISE_ORDER && lu.reciprocalCondition() < 1 / SENSITIVE;
  const inverse = needsDigits ? preciseInverse(scaled) : lu.solve(identity(X.rows));
  const Y = complexMatrix.mapParts(inverse, (part) => scaleSides(null, part, factors));
  return allFinite(Y.re) && allFinite(Y.im) ? Y : null;
}

/** Beyond this order two more SVDs would show in the time. */
const MAX_RESOLVED_ORDER = 100;

export function conditionsOf(X: ComplexMatrix): { conditionNumber: number; poleConditions: Float64Array } {
  const Y = inverseOf(X);
  if (!Y) return { conditionNumber: Infinity, poleConditions: vectorOf(X.cols, () => Infinity) };
  const direct = conditionNumber(X);
  // The least singular value of X has an absolute error, and the largest of Y a relative one.
  const isResolved = direct <= SENSITIVE || X.rows > MAX_RESOLVED_ORDER;
  return { conditionNumber: isResolved ? direct : twoNorm(X) * twoNorm(Y), poleConditions: rowNorms(Y) };
}

/** Of scaling rows and columns in turn. A companion form's eigenvectors need dozens; each is O(n²). */
const BALANCING_ROUNDS = 40;

/** κ₂ once each state is scaled so that its row of X and its column of X⁻¹ are alike in length. */
function balancedCondition(given: ComplexMatrix): number {
  let X = given;
  let Y = inverseOf(X);
  if (!Y) return Infinity;
  for (let round = 0; round < BALANCING_ROUNDS; round++) {
    const across = rowNorms(X);
    const states: Float64Array = complexMatrix.columnNorms(Y).map((down, i) => Math.sqrt(down / across[i]));
    if (maximum(states) < 1.5 * minimum(states)) break;
    const lengths = complexMatrix.columnNorms(scaleRows(X, states));
    const inverses = (factors: Float64Array): Float64Array => factors.map((factor) => 1 / factor);
    X = complexMatrix.mapParts(X, (part) => scaleSides(states, part, inverses(lengths)));
    Y = complexMatrix.mapParts(Y, (part) => scaleSides(lengths, part, inverses(states)));
  }
  return allFinite(X.re) && allFinite(X.im) ? conditionNumber(X) : Infinity;
}

/** The condition number itself if it is harmless, and else the least of it and those in balanced states. */
export function inherentCondition(X: ComplexMatrix, condition: number, { sections }: Plant): number {
  if (condition <= SENSITIVE) return condition;
  const inSections = sections ? balancedCondition(complexMatrix.multiply(sections.fromGiven, X)) : Infinity;
  return Math.min(condition, balancedCondition(X), inSections);
}
