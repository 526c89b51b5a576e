/**
 * The tests that a model is dissipative Hamiltonian, which the stability radii assume. All keep it
 * sparse.
 */
import { refuseModel } from '../../base/errors';
import { keptWith } from '../../base/lazy';
import { combination, isZero, normOf, storedValues, transposed } from '../../linalg/operations';
import { sparseCholesky } from '../../linalg/sparse/factor';
import * as sparse from '../../linalg/sparse/matrix';
import type { AnyMatrix, RealMatrix } from '../../linalg/types';
import { maxAbs } from '../../linalg/vector';
import type { DissipativeHamiltonianModel } from '../../models/dissipative-hamiltonian';
import type { SecondOrderModel } from '../../models/second-order';
import { halfWithTranspose, splitMatrix } from './split-matrix';

export type DissipativeModel = DissipativeHamiltonianModel | SecondOrderModel;

/** Of the largest entry: what rounding leaves between two entries that should mirror each other. */
const SYMMETRY_TOLERANCE = 1e-12;
/**
 * Entries that were typed or exported are rounded, so an eigenvalue this share of the norm below 0
 * is forgiven.
 */
const SEMIDEFINITE_TOLERANCE = 1e-10;

/** With `sign` -1, skew-Hermitian. */
function requireHermitian(name: string, A: AnyMatrix, sign: 1 | -1 = 1): void {
  const { re, im } = splitMatrix(A);
  const size = (part: RealMatrix): number => maxAbs(storedValues(part));
  const realDefect = size(combination([1, re], [-sign, transposed(re)]));
  const imaginaryDefect = size(combination([1, im], [sign, transposed(im)]));
  if (Math.max(realDefect, imaginaryDefect) <= SYMMETRY_TOLERANCE * Math.max(size(re), size(im))) return;
  const skew = sign < 0 ? 'skew-' : '';
  refuseModel(name, `${name} must be ${skew}symmetric (${skew}Hermitian if it is complex).`);
}

/** A Hermitian matrix is definite exactly when this real symmetric one is. */
function realForm(A: AnyMatrix): RealMatrix {
  const { re, im } = splitMatrix(A);
  if (isZero(im)) return halfWithTranspose(re, 1);
  const whole = sparse.fromBlocks([
    [re, combination([-1, im])],
    [im, re],
  ]);
  return halfWithTranspose(whole, 1);
}

function requireDefinite(name: string, A: AnyMatrix): void {
  if (sparseCholesky(realForm(A))) return;
  refuseModel(name, `${name} must be positive definite, so that every motion stores energy.`);
}

/** Tests the Hermitian part. */
function requireSemidefinite(name: string, A: AnyMatrix): void {
  const S = realForm(A);
  if (isZero(S)) return;
  const shifted = combination([1, S], [SEMIDEFINITE_TOLERANCE * normOf(S), sparse.identity(S.rows)]);
  if (sparseCholesky(shifted)) return;
  refuseModel(
    name,
    `The damping in ${name} must be positive semidefinite: the model is not dissipative, ` +
      'and may be unstable as it is.',
  );
}

/** Refuses a model that is not, and names the matrix at fault. One that passes is not tested again. */
export const requireDissipative = keptWith((model: DissipativeModel): void => {
  if (model.kind === 'second-order') {
    requireHermitian('M', model.M);
    requireDefinite('M', model.M);
    requireHermitian('K', model.K);
    requireDefinite('K', model.K);
    if (model.C) requireSemidefinite('C', model.C);
    return;
  }
  requireHermitian('J', model.J, -1);
  requireHermitian('R', model.R);
  requireHermitian('Q', model.Q);
  requireSemidefinite('R', model.R);
  requireDefinite('Q', model.Q);
});
