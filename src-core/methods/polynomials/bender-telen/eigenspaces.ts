/**
 * Splits a matrix's spectrum into the groups that rounding cannot tell apart, with a subspace for
 * each. O(n³).
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { invariantSubspace, triangularEigenvectors } from '../../../linalg/invariant-subspaces';
import { complexSchur } from '../../../linalg/schur';
import type { ComplexMatrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { upperMedian } from '../roots/balance';
import { linkedGroups } from '../roots/linked-groups';

/** The relative error that the matrix is taken to have. Empirical. */
const NOISE = 1e-13;
/** The largest error radius of an eigenvalue, as a share of its modulus. Empirical. */
const WIDEST_RADIUS = 0.01;

/**
 * `simple` has an eigenvector in each column; each of `clusters` is a basis of an invariant
 * subspace.
 */
export function eigenspaces(M: ComplexMatrix): { simple: ComplexMatrix; clusters: ComplexMatrix[] } {
  const schur = complexSchur(M);
  const { values } = schur;
  const { left, right } = triangularEigenvectors(schur.T);
  const leftNorms = complexMatrix.columnNorms(left);
  const rightNorms = complexMatrix.columnNorms(right);
  const norm = complexMatrix.frobeniusNorm(M);
  const typicalModulus = upperMedian(values.map(complex.abs));
  const radii = values.map((value, k) => {
    // The left and right eigenvectors of a triangular matrix overlap in one entry.
    const overlap = complex.abs(complexMatrix.entry(left, k, k)) * complex.abs(complexMatrix.entry(right, k, k));
    const firstOrderError = (NOISE * norm * leftNorms[k] * rightNorms[k]) / overlap;
    return Math.min(firstOrderError, WIDEST_RADIUS * Math.max(complex.abs(value), typicalModulus));
  });
  const discsMeet = (j: number, k: number): boolean => complex.distance(values[j], values[k]) <= radii[j] + radii[k];
  const groups = linkedGroups(indices(M.rows), discsMeet);
  const alone = groups.filter(({ length }) => length === 1).flat();
  const clustered = groups.filter(({ length }) => length > 1);
  return {
    simple: complexMatrix.multiply(schur.Z, complexMatrix.select(right, null, alone)),
    clusters: clustered.map((group) => invariantSubspace(schur, group)),
  };
}
