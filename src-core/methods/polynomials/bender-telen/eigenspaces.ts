/** Splits a matrix's spectrum into the groups that rounding cannot tell apart, with a subspace for each. O(n³). */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { lapack, real, scratch } from '../../../linalg/lapack/call';
import { complexSchur } from '../../../linalg/schur';
import type { ComplexMatrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { linkedGroups } from '../roots/finishing';
import { median } from '../roots/scaling';

/** The matrix's relative error, and the largest radius of an eigenvalue as a share of its modulus. Empirical. */
const NOISE = 1e-13;
const WIDEST_RADIUS = 0.01;

/** `simple` has an eigenvector in each column; each of `clusters` is a basis of an invariant subspace. */
export function eigenspaces(M: ComplexMatrix): { simple: ComplexMatrix; clusters: ComplexMatrix[] } {
  const n = M.rows;
  const { T, Z, values } = complexSchur(M);
  const left = complexMatrix.zeros(n);
  const right = complexMatrix.zeros(n);
  lapack('ztrevc', 'B', 'A', null, n, complexMatrix.copy(T), n, left, n, right, n, n, 0, scratch(4 * n), scratch(n));
  const [leftNorms, rightNorms] = [left, right].map(complexMatrix.columnNorms);
  const norm = complexMatrix.frobeniusNorm(M);
  const typical = median(values.map(complex.abs));
  const radii = values.map((value, k) => {
    // The left and right eigenvectors of a triangular matrix overlap in one entry.
    const overlap = complex.abs(complexMatrix.entry(left, k, k)) * complex.abs(complexMatrix.entry(right, k, k));
    return Math.min(
      (NOISE * norm * leftNorms[k] * rightNorms[k]) / overlap,
      WIDEST_RADIUS * Math.max(complex.abs(value), typical),
    );
  });
  const groups = linkedGroups(indices(n), (j, k) => complex.distance(values[j], values[k]) <= radii[j] + radii[k]);
  const subspace = (group: number[]): ComplexMatrix => {
    const chosen = Int32Array.from(values, (_, k) => Number(group.includes(k)));
    const Q = complexMatrix.copy(Z);
    lapack(
      'ztrsen',
      'N',
      'V',
      chosen,
      n,
      complexMatrix.copy(T),
      n,
      Q,
      n,
      complex.zeroVector(n),
      0,
      real(0),
      real(0),
      scratch(2),
      1,
    );
    return complexMatrix.block(Q, 0, n, 0, group.length);
  };
  return {
    simple: complexMatrix.multiply(
      Z,
      complexMatrix.select(right, null, groups.filter(({ length }) => length === 1).flat()),
    ),
    clusters: groups.filter(({ length }) => length > 1).map(subspace),
  };
}
