/**
 * How sensitive the poles are that have the unit eigenvectors X: in the published states, and in
 * the best units. O(n³).
 */
import { createRandom } from '../../../base/random';
import { powerOfTwo } from '../../../linalg/balance';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../linalg/lu';
import { block, identity, scaleSides, stack, zeros } from '../../../linalg/matrix';
import { randomMatrix } from '../../../linalg/random-matrix';
import { conditionNumber, twoNorm } from '../../../linalg/svd';
import type { ComplexMatrix } from '../../../linalg/types';
import { allFinite, indices, maximum, minimum, reciprocals, vectorOf, type Vector } from '../../../linalg/vector';
import * as precise from '../../../numerics/precise/matrix';
import { PRECISE_ORDER } from '../../../numerics/precise/matrix';
import type { PlacementPlant } from './plant';

/** Past this condition number, rounding alone takes half of the poles' digits. */
export const MAX_HARMLESS_CONDITION = 1e8;

export interface PoleSensitivity {
  /** κ₂ of X. */
  conditionNumber: number;
  /** For each pole, the length of its row of X⁻¹. */
  poleConditions: Float64Array;
}

function rowNorms(X: ComplexMatrix): Float64Array {
  return complexMatrix.columnNorms(complexMatrix.transpose(X));
}

function scaled(left: Vector | null, X: ComplexMatrix, right: Vector | null): ComplexMatrix {
  return complexMatrix.mapParts(X, (part) => scaleSides(left, part, right));
}

/** In 32 digits, through the real matrix of twice the order that stands for X. */
function preciseInverse(X: ComplexMatrix): ComplexMatrix {
  const n = X.rows;
  const { high } = precise.solve(complexMatrix.realForm(X), stack(identity(n), zeros(n)));
  return complexMatrix.fromParts(block(high, 0, n), block(high, n, 2 * n));
}

/** X⁻¹, from rows of like length so that the states' units cost no digits; null if X is singular. */
function leftEigenvectors(X: ComplexMatrix): ComplexMatrix | null {
  const scales = rowNorms(X).map((length) => powerOfTwo(1 / length));
  const equilibrated = scaled(scales, X, null);
  const factors = factorComplexLU(equilibrated);
  if (factors.singular) return null;
  const needsDigits = X.rows <= PRECISE_ORDER && factors.reciprocalCondition() < 1 / MAX_HARMLESS_CONDITION;
  const inverse = needsDigits ? preciseInverse(equilibrated) : factors.solve(identity(X.rows));
  const Y = scaled(null, inverse, scales);
  return allFinite(Y.re) && allFinite(Y.im) ? Y : null;
}

/** Beyond this order two more SVDs would show in the time. */
const MAX_ORDER_FOR_NORMS = 100;

/** All is infinite if the vectors are dependent. */
export function poleSensitivity(X: ComplexMatrix): PoleSensitivity {
  const Y = leftEigenvectors(X);
  if (!Y) return { conditionNumber: Infinity, poleConditions: vectorOf(X.cols, () => Infinity) };
  const direct = conditionNumber(X);
  // The least singular value of X has an absolute error, and the largest of Y a relative one.
  const willDo = direct <= MAX_HARMLESS_CONDITION || X.rows > MAX_ORDER_FOR_NORMS;
  return { conditionNumber: willDo ? direct : twoNorm(X) * twoNorm(Y), poleConditions: rowNorms(Y) };
}

/** From a random start, this many steps come within a few per cent of a norm, whatever the spectrum. */
const POWER_STEPS = 40;
/** A second start guards against an unlucky first. */
const POWER_STARTS = 2;
/** A step that gains less than this share ends the iteration. */
const POWER_TOLERANCE = 1e-4;

/** |X|₂ from below, by the power method. O(n²) a step. */
function estimateNorm(X: ComplexMatrix): number {
  const adjoint = complexMatrix.adjoint(X);
  let v = complexMatrix.from(randomMatrix(createRandom(1), X.cols, POWER_STARTS));
  let estimate = 0;
  for (let step = 0; step < POWER_STEPS; step++) {
    const image = complexMatrix.normalizeColumns(complexMatrix.multiply(X, v));
    const back = complexMatrix.multiply(adjoint, image);
    const previous = estimate;
    estimate = maximum(complexMatrix.columnNorms(back));
    if (estimate <= (1 + POWER_TOLERANCE) * previous) break;
    v = complexMatrix.normalizeColumns(back);
  }
  return estimate;
}

/**
 * A second opinion on `poleSensitivity`: the elimination takes the columns backwards, and the norms
 * come from the power method. Null if the vectors are dependent.
 */
export function estimateSensitivity(X: ComplexMatrix): PoleSensitivity | null {
  const backwards = indices(X.cols).reverse();
  const Y = leftEigenvectors(complexMatrix.select(X, null, backwards));
  if (!Y) return null;
  return { conditionNumber: estimateNorm(X) * estimateNorm(Y), poleConditions: rowNorms(Y).reverse() };
}

/** Of scaling rows and columns in turn. A companion form's eigenvectors need dozens; each is O(n²). */
const MAX_BALANCING_ROUNDS = 40;
/** Scales that are all within this factor have nothing left to gain. */
const BALANCED = 1.5;

/** κ₂ once each state is scaled so that its row of X and its column of X⁻¹ are alike in length. */
function balancedCondition(given: ComplexMatrix): number {
  let X = given;
  let Y = leftEigenvectors(X);
  if (!Y) return Infinity;
  for (let round = 0; round < MAX_BALANCING_ROUNDS; round++) {
    const rowsOfX = rowNorms(X);
    const columnsOfY: Float64Array = complexMatrix.columnNorms(Y);
    const scales = columnsOfY.map((length, i) => Math.sqrt(length / rowsOfX[i]));
    if (maximum(scales) < BALANCED * minimum(scales)) break;
    const lengths = complexMatrix.columnNorms(scaled(scales, X, null));
    X = scaled(scales, X, reciprocals(lengths));
    Y = scaled(lengths, Y, reciprocals(scales));
  }
  return allFinite(X.re) && allFinite(X.im) ? conditionNumber(X) : Infinity;
}

/**
 * The part of X's `condition` that no choice of units removes: the number itself if it is harmless,
 * and else the least of it and those in balanced states.
 */
export function inherentCondition(X: ComplexMatrix, condition: number, { sections }: PlacementPlant): number {
  if (condition <= MAX_HARMLESS_CONDITION) return condition;
  const inSections = sections ? balancedCondition(complexMatrix.multiply(sections.fromGiven, X)) : Infinity;
  return Math.min(condition, balancedCondition(X), inSections);
}
