/**
 * Simultaneous quasi-diagonalisation (SimQDiag: Limbeck, Algorithms 31 and 32). A sweep visits every plane, and costs
 * O(matrices × order³). The run ends when a whole sweep no longer changes the matrices.
 */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { eigen } from '../../../linalg/eigen';
import { factorComplexLU } from '../../../linalg/lu';
import { add, scale, scaleSides } from '../../../linalg/matrix';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { indices, maximum, minimum, norm } from '../../../linalg/vector';
import { gentleScales } from '../../../numerics/gentle-balance';
import { transformPlane } from './plane';

export const DEFAULT_SWEEPS = 500;
/** The relative change by a sweep at which the matrices have settled. */
const SETTLED = 1e-12;
const COMBINATIONS_TRIED = 6;

export interface Diagonalized {
  P: ComplexMatrix;
  /** P⁻¹AP, computed afresh. */
  B: ComplexMatrix[];
  history: number[];
  converged: boolean;
}

export const jointNorm = (A: readonly Dense[]): number =>
  norm(A.map((a) => complexMatrix.frobeniusNorm(complexMatrix.from(a))));
export const areReal = (A: readonly Dense[]): boolean => A.every((a) => 'data' in complexMatrix.realIfPossible(a));

/** Balancing changes which P is best for noisy matrices, so it is done only for units that differ by more than this. */
const UNLIKE_UNITS = 1e3;

/** D⁻¹AD for each A, with one D = diag(`scales`), which is I unless the coordinates have very unlike units. */
export function balanceFamily(A: readonly Dense[]): { matrices: readonly Dense[]; scales: Float64Array } {
  const sizes = A.map((a) => scale(complexMatrix.moduli(complexMatrix.from(a)), 1 / (jointNorm([a]) || 1)));
  const scales = gentleScales(sizes.reduce((total, size) => add(total, size)));
  if (!(maximum(scales) > UNLIKE_UNITS * minimum(scales))) return { matrices: A, scales: scales.fill(1) };
  const inverses = scales.map((value) => 1 / value);
  const balanced = A.map((a) => complexMatrix.mapParts(a, (part) => scaleSides(inverses, part, scales)));
  return { matrices: balanced.map(complexMatrix.realIfPossible), scales };
}

export function offDiagonalNorm(B: readonly ComplexMatrix[]): number {
  const outside = B.map(complexMatrix.copy);
  for (const A of outside) for (let i = 0; i < A.rows; i++) complexMatrix.setEntry(A, i, i, complex.of(0));
  return jointNorm(outside);
}

/** Row i holds entry (i, i) of each matrix. */
export const diagonalsOf = (B: readonly ComplexMatrix[]): ComplexMatrix =>
  complexMatrix.matrixOf(B[0].rows, B.length, (i, k) => complexMatrix.entry(B[k], i, i));

export function combinationOf(A: readonly Dense[], weights: ArrayLike<number>): Dense {
  const total = A.reduce<ComplexMatrix>(
    (sum, a, k) => complexMatrix.add(sum, a, weights[k]),
    complexMatrix.zeros(A[0].rows),
  );
  return complexMatrix.realIfPossible(total);
}

export function leastGap(values: readonly Complex[]): number {
  return values.reduce(
    (least, a, i) => values.slice(0, i).reduce((gap, b) => Math.min(gap, complex.distance(a, b)), least),
    Infinity,
  );
}

/** Of some random combinations, the one whose eigenvalues lie furthest apart. */
export function separatedCombination(
  A: readonly Dense[],
  { random }: Context,
): { L: Dense; vectors: ComplexMatrix; gap: number } {
  const sizes = A.map((a) => jointNorm([a]) || 1);
  const tried = indices(A.length > 1 ? COMBINATIONS_TRIED : 1).map(() => {
    const weights = A.map(() => random.normal());
    const L = combinationOf(
      A,
      weights.map((weight, k) => weight / norm(weights) / sizes[k]),
    );
    const { values, vectors } = eigen(L);
    return { L, vectors, gap: leastGap(values) };
  });
  return tried.reduce((best, other) => (other.gap > best.gap ? other : best));
}

function transformed(A: readonly Dense[], P: ComplexMatrix): ComplexMatrix[] {
  const lu = factorComplexLU(P);
  const B = lu.singular ? [] : A.map((a) => lu.solve(complexMatrix.multiply(a, P)));
  if (lu.singular || !Number.isFinite(jointNorm(B)))
    refuse('singular', 'The matrices are defective: a repeated eigenvalue, or multiple root, lacks an eigenvector.');
  return B;
}

export function diagonalize(
  A: readonly Dense[],
  start: ComplexMatrix,
  isReal: boolean,
  maxSweeps: number,
  context: Context,
): Diagonalized {
  const P = complexMatrix.copy(start);
  const first = transformed(A, P);
  const unit = jointNorm(first) || 1;
  if (!Number.isFinite(unit ** 2 + 1 / unit))
    refuse('overflow', 'The squares of the entries are out of range. Change the units.');
  const B = first.map((b) => complexMatrix.scale(b, complex.of(1 / unit)));
  const history: number[] = [];
  let converged = false;
  while (!converged && history.length < maxSweeps) {
    const before = B.map(complexMatrix.copy);
    for (let q = 1; q < P.rows; q++) {
      context.progress((q / P.rows) ** 2, `Sweep ${history.length + 1}`);
      for (let p = 0; p < q; p++) transformPlane(B, P, p, q, isReal);
    }
    history.push((unit * offDiagonalNorm(B)) ** 2);
    converged = jointNorm(B.map((b, k) => complexMatrix.subtract(b, before[k]))) <= SETTLED * jointNorm(B);
  }
  return { P, B: transformed(A, P), history, converged };
}
