/** Families of square matrices of one order: their norms, their balance and their combinations. */
import { keptWith } from '../../../base/lazy';
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { eigen } from '../../../linalg/eigen';
import { add, scale, scaleSides } from '../../../linalg/matrix';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { indices, maximum, minimum, norm } from '../../../linalg/vector';
import type { MatrixFamilyModel } from '../../../models/matrix-family';
import { gentleScales } from '../../../numerics/gentle-balance';

/**
 * Balancing changes which P is best for noisy matrices, so it is done only for units that differ by
 * more than this.
 */
const UNLIKE_UNITS = 1e3;
/** Each costs an eigenvalue problem. */
const COMBINATIONS_TRIED = 6;

/** The Frobenius norm of all the matrices together. */
export function jointNorm(family: readonly Dense[]): number {
  return norm(family.map((A) => complexMatrix.frobeniusNorm(complexMatrix.from(A))));
}

export function offDiagonalNorm(family: readonly ComplexMatrix[]): number {
  const copies = family.map(complexMatrix.copy);
  for (const A of copies) {
    for (let i = 0; i < A.rows; i++) complexMatrix.setEntry(A, i, i, complex.of(0));
  }
  return jointNorm(copies);
}

export const areAllReal = (family: readonly Dense[]): boolean =>
  family.every((A) => 'data' in complexMatrix.realIfPossible(A));

/** Row i holds entry (i, i) of each matrix. */
export const diagonalsOf = (family: readonly ComplexMatrix[]): ComplexMatrix =>
  complexMatrix.matrixOf(family[0].rows, family.length, (i, k) => complexMatrix.entry(family[k], i, i));

/**
 * D⁻¹AD for each A, with one D = diag(`scales`), which is I unless the coordinates have very unlike
 * units.
 */
export function balanceFamily(family: readonly Dense[]): { matrices: readonly Dense[]; scales: Float64Array } {
  const sizes = family.map((A) => scale(complexMatrix.moduli(complexMatrix.from(A)), 1 / (jointNorm([A]) || 1)));
  const scales = gentleScales(sizes.reduce((total, size) => add(total, size)));
  const areUnlike = maximum(scales) > UNLIKE_UNITS * minimum(scales);
  if (!areUnlike) return { matrices: family, scales: scales.fill(1) };
  const inverses = scales.map((value) => 1 / value);
  const balanced = family.map((A) => complexMatrix.mapParts(A, (part) => scaleSides(inverses, part, scales)));
  return { matrices: balanced.map(complexMatrix.realIfPossible), scales };
}

/** Kept with the model. */
export const balancedFamilyOf = keptWith((model: MatrixFamilyModel) => balanceFamily(model.matrices));

export function combineFamily(family: readonly Dense[], weights: ArrayLike<number>): Dense {
  let total = complexMatrix.zeros(family[0].rows);
  for (const [k, A] of family.entries()) total = complexMatrix.add(total, A, weights[k]);
  return complexMatrix.realIfPossible(total);
}

/** The least distance between two of the values; infinite for one. */
export function leastSeparation(values: readonly Complex[]): number {
  let least = Infinity;
  for (let i = 0; i < values.length; i++) {
    for (let j = 0; j < i; j++) least = Math.min(least, complex.distance(values[i], values[j]));
  }
  return least;
}

/** Of some random combinations, the one whose eigenvalues lie furthest apart, with its eigenvectors. */
export function bestSeparatedCombination(
  family: readonly Dense[],
  random: Random,
): { combination: Dense; vectors: ComplexMatrix; separation: number } {
  const sizes = family.map((A) => jointNorm([A]) || 1);
  const tried = indices(family.length > 1 ? COMBINATIONS_TRIED : 1).map(() => {
    const direction = family.map(() => random.normal());
    const weights = direction.map((weight, k) => weight / norm(direction) / sizes[k]);
    const combination = combineFamily(family, weights);
    const { values, vectors } = eigen(combination);
    return { combination, vectors, separation: leastSeparation(values) };
  });
  return tried.reduce((best, other) => (other.separation > best.separation ? other : best));
}
