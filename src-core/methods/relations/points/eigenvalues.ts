/** Points from the transposed multiplication matrices, whose common eigenvectors hold the terms' values at each point. */
import type { Context } from '../../../base/context';
import { refuse, refuseOption } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigen } from '../../../linalg/eigen';
import type { ComplexMatrix } from '../../../linalg/types';
import { maximum, sum } from '../../../linalg/vector';
import type { Exponents } from '../../../numerics/multivariate/polynomial';
import {
  areReal,
  balanceFamily,
  combinationOf,
  DEFAULT_SWEEPS,
  diagonalize,
  diagonalsOf,
  leastGap,
  separatedCombination,
} from '../joint-diagonalization/sweeps';

/** Eigenvalues closer than this share of the largest do not determine their vectors. */
const COINCIDENT = 1e-10;

function vectorsOfCombination(At: ComplexMatrix[], weights: Float64Array): ComplexMatrix {
  const { values, vectors } = eigen(combinationOf(At, weights));
  if (leastGap(values) <= COINCIDENT * maximum(values.map(complex.abs)))
    refuseOption(
      'combination',
      'The combination has a repeated eigenvalue, so it cannot tell the points apart. Choose other weights.',
    );
  return vectors;
}

/**
 * Limbeck's Algorithm 30. With an eigenvector scaled to 1 at the constant term, x_k is its entry at that term, or the
 * value of x_k's relation: in both cases the column of A_k for the constant term, times the vector.
 */
export function byEigenvectors(
  A: ComplexMatrix[],
  ideal: readonly Exponents[],
  weights: Float64Array | undefined,
  context: Context,
): ComplexMatrix {
  const At = A.map(complexMatrix.transpose);
  const V = weights ? vectorsOfCombination(At, weights) : separatedCombination(At, context).vectors;
  const one = ideal.findIndex((term) => sum(term) === 0);
  const images = At.map((a) => complexMatrix.multiply(complexMatrix.block(a, one, one + 1), V));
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

export function byJointEigenvalues(
  A: ComplexMatrix[],
  context: Context,
): { points: ComplexMatrix; converged: boolean } {
  const At = balanceFamily(A.map(complexMatrix.transpose)).matrices;
  const { vectors } = separatedCombination(At, context);
  const { B, converged } = diagonalize(At, vectors, areReal([...At, vectors]), DEFAULT_SWEEPS, context);
  return { points: diagonalsOf(B), converged };
}
