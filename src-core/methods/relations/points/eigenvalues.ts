/**
 * Points from the transposed multiplication matrices, whose common eigenvectors hold the terms'
 * values at each point.
 */
import type { Context } from '../../../base/context';
import { refuse, refuseOption } from '../../../base/errors';
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigen } from '../../../linalg/eigen';
import type { ComplexMatrix } from '../../../linalg/types';
import { maximum, sum } from '../../../linalg/vector';
import type { Exponents } from '../../../numerics/multivariate/polynomial';
import {
  areAllReal,
  balanceFamily,
  bestSeparatedCombination,
  combineFamily,
  diagonalsOf,
  leastSeparation,
} from '../joint-diagonalization/family';
import { DEFAULT_SWEEPS, simQDiag } from '../joint-diagonalization/sweeps';

/** Eigenvalues closer than this share of the largest do not determine their vectors. */
const COINCIDENT = 1e-10;

function vectorsOfCombination(transposed: ComplexMatrix[], weights: Float64Array): ComplexMatrix {
  const { values, vectors } = eigen(combineFamily(transposed, weights));
  if (leastSeparation(values) <= COINCIDENT * maximum(values.map(complex.abs)))
    refuseOption(
      'combination',
      'The combination has a repeated eigenvalue, so it cannot tell the points apart. Choose other weights.',
    );
  return vectors;
}

/**
 * Limbeck's Algorithm 30. With an eigenvector scaled to 1 at the constant term, x_k is its entry at
 * that term, or the value of x_k's relation: in both cases the column of A_k for the constant term,
 * times the vector. Gives a row for each point. Without `weights`, the combination is chosen at
 * random. O(terms³).
 */
export function pointsByEigenvectors(
  A: readonly ComplexMatrix[],
  ideal: readonly Exponents[],
  weights: Float64Array | undefined,
  random: Random,
): ComplexMatrix {
  const transposed = A.map(complexMatrix.transpose);
  const V = weights ? vectorsOfCombination(transposed, weights) : bestSeparatedCombination(transposed, random).vectors;
  const one = ideal.findIndex((term) => sum(term) === 0);
  const images = transposed.map((M) => complexMatrix.multiply(complexMatrix.block(M, one, one + 1), V));
  const X = complexMatrix.matrixOf(ideal.length, A.length, (i, k) =>
    complex.divide(complexMatrix.entry(images[k], 0, i), complexMatrix.entry(V, one, i)),
  );
  if (!Number.isFinite(complexMatrix.frobeniusNorm(X)))
    refuse(
      'no-solution',
      'An eigenvector has no constant term and gives no point: the basis is far from exact, or has a multiple root.',
    );
  return X;
}

/**
 * The diagonals that SimQDiag leaves, from the eigenvectors of a combination. Gives a row for each
 * point.
 */
export function pointsByJointEigenvalues(
  A: readonly ComplexMatrix[],
  context: Context,
): { points: ComplexMatrix; warnings: string[] } {
  const family = balanceFamily(A.map(complexMatrix.transpose)).matrices;
  const start = bestSeparatedCombination(family, context.random).vectors;
  const isReal = areAllReal([...family, start]);
  const { transformed, converged } = simQDiag(family, { start, isReal, maxSweeps: DEFAULT_SWEEPS }, context);
  const unsettled = `The joint diagonalisation was still changing after ${DEFAULT_SWEEPS} sweeps.`;
  return { points: diagonalsOf(transformed), warnings: converged ? [] : [unsettled] };
}
