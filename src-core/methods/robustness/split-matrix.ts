/** A matrix that may be complex, held as two real ones, each dense or sparse. */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { apply, combination, isZero, transposed } from '../../linalg/operations';
import * as sparse from '../../linalg/sparse/matrix';
import { isSparse, type AnyMatrix, type ComplexMatrix, type RealMatrix } from '../../linalg/types';
import { applyToComplex } from '../dynamics/frequency/resolvent';

export interface SplitMatrix {
  re: RealMatrix;
  im: RealMatrix;
}

export function splitMatrix(A: AnyMatrix): SplitMatrix {
  const im = sparse.imaginaryPart(A);
  return { re: sparse.realPart(A), im: isZero(im) ? sparse.empty(A.rows, A.cols) : im };
}

/** AX, for dense columns X. */
export function applySplit({ re, im }: SplitMatrix, X: complexMatrix.Dense): ComplexMatrix {
  const columns = complexMatrix.from(X);
  const byRealPart = applyToComplex(re, columns);
  if (isZero(im)) return byRealPart;
  const byImaginaryPart = complexMatrix.scale(applyToComplex(im, columns), complex.of(0, 1));
  return complexMatrix.add(byRealPart, byImaginaryPart);
}

/** Sparse if both are. */
function realProduct(A: RealMatrix, B: RealMatrix): RealMatrix {
  if (isZero(A) || isZero(B)) return sparse.empty(A.rows, B.cols);
  if (!isSparse(A) || !isSparse(B)) return apply(A, sparse.toDense(B));
  const { columnStarts, rowIndices, values } = A;
  return sparse.assemble(A.rows, B.cols, (put) => {
    sparse.forEachEntry(B, (k, j, value) => {
      for (let at = columnStarts[k]; at < columnStarts[k + 1]; at++) put(rowIndices[at], j, values[at] * value);
    });
  });
}

export function multiplySplit(A: SplitMatrix, B: SplitMatrix): SplitMatrix {
  return {
    re: combination([1, realProduct(A.re, B.re)], [-1, realProduct(A.im, B.im)]),
    im: combination([1, realProduct(A.re, B.im)], [1, realProduct(A.im, B.re)]),
  };
}

/** (A + A')/2, or with `sign` -1, (A - A')/2. */
export function halfWithTranspose(A: RealMatrix, sign: 1 | -1): RealMatrix {
  return combination([0.5, A], [sign / 2, transposed(A)]);
}
