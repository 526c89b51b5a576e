/** Matrices that may be complex, and dense or sparse. */
import { refuseModel } from '../../base/errors';
import * as complexMatrix from '../../linalg/complex-matrix';
import { apply, combination, isZero, normOf, storedValues, transposed } from '../../linalg/operations';
import { sparseCholesky } from '../../linalg/sparse/factor';
import * as sparse from '../../linalg/sparse/matrix';
import { isSparse, type AnyMatrix, type ComplexMatrix, type RealMatrix } from '../../linalg/types';
import { maxAbs } from '../../linalg/vector';
import { applyToComplex } from '../dynamics/frequency/resolvent';

export interface Parts {
  re: RealMatrix;
  im: RealMatrix;
}

export const partsOf = (A: AnyMatrix): Parts => ({
  re: sparse.realPart(A),
  im: isZero(sparse.imaginaryPart(A)) ? sparse.empty(A.rows, A.cols) : sparse.imaginaryPart(A),
});

export function applyParts({ re, im }: Parts, X: complexMatrix.Dense): ComplexMatrix {
  const Y = applyToComplex(re, complexMatrix.from(X));
  return isZero(im)
    ? Y
    : complexMatrix.add(Y, complexMatrix.scale(applyToComplex(im, complexMatrix.from(X)), { re: 0, im: 1 }));
}

function product(A: RealMatrix, B: RealMatrix): RealMatrix {
  if (isZero(A) || isZero(B)) return sparse.empty(A.rows, B.cols);
  if (!isSparse(A) || !isSparse(B)) return apply(A, sparse.toDense(B));
  return sparse.assemble(A.rows, B.cols, (put) =>
    sparse.forEachEntry(B, (k, j, value) => {
      for (let at = A.columnStarts[k]; at < A.columnStarts[k + 1]; at++) put(A.rowIndices[at], j, A.values[at] * value);
    }),
  );
}

export function multiplyParts(A: Parts, B: Parts): Parts {
  return {
    re: combination([1, product(A.re, B.re)], [-1, product(A.im, B.im)]),
    im: combination([1, product(A.re, B.im)], [1, product(A.im, B.re)]),
  };
}

const SYMMETRY_TOLERANCE = 1e-12;

/** With `sign` -1, skew. */
export function requireHermitian(name: string, { re, im }: Parts, sign: 1 | -1): void {
  const size = (A: RealMatrix): number => maxAbs(storedValues(A));
  const defect = Math.max(
    size(combination([1, re], [-sign, transposed(re)])),
    size(combination([1, im], [sign, transposed(im)])),
  );
  if (defect <= SYMMETRY_TOLERANCE * Math.max(size(re), size(im))) return;
  refuseModel(
    name,
    `${name} must be ${sign < 0 ? 'skew-' : ''}symmetric (${sign < 0 ? 'skew-' : ''}Hermitian if it is complex).`,
  );
}

/** A Hermitian matrix is definite exactly when this real one is. */
function realForm({ re, im }: Parts): RealMatrix {
  const whole = isZero(im)
    ? re
    : sparse.fromBlocks([
        [re, combination([-1, im])],
        [im, re],
      ]);
  return combination([0.5, whole], [0.5, transposed(whole)]);
}

export function requireDefinite(name: string, A: Parts): void {
  if (!sparseCholesky(realForm(A)))
    refuseModel(name, `${name} must be positive definite, so that every motion stores energy.`);
}

/** Entries that were typed or exported are rounded, so an eigenvalue this share of the norm below 0 is forgiven. */
const SEMIDEFINITE_TOLERANCE = 1e-10;

export function requireSemidefinite(name: string, A: Parts): void {
  const S = realForm(A);
  if (isZero(S) || sparseCholesky(combination([1, S], [SEMIDEFINITE_TOLERANCE * normOf(S), sparse.identity(S.rows)])))
    return;
  refuseModel(
    name,
    `The damping in ${name} must be positive semidefinite: the model is not dissipative, and may be unstable as it is.`,
  );
}
