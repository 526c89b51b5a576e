import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { solve } from '../../../linalg/lu';
import { column, entry, matrixOf, row, shift } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { norm } from '../../../linalg/vector';
import type { Model } from '../../../models/model';
import { balancedForm } from '../realization/balanced-form';
import { boundedValues, ROUNDING_ALLOWANCE } from './bounded';

/** A gain this far below |C||X| is left over from a zero, by the orthogonal transformation that made the model. */
const CANCELLATION = 1e-12;

/** G at s = 0 or z = 1; null at a pole. An entry that rounding cannot tell from zero is exactly 0. */
export function staticGainOf(model: Model): Matrix | null {
  const { A, B, C, dt } = balancedForm(model);
  const response = boundedValues(model, complex.of(dt ? 1 : 0));
  if (!response) return null;
  const X = model.kind === 'transfer-function' ? undefined : solve(shift(A, dt ? -1 : 0), B);
  return matrixOf(C.rows, B.cols, (i, j) => {
    const { re } = complexMatrix.entry(response.value, i, j);
    const leftOver = X ? CANCELLATION * norm(row(C, i)) * norm(column(X, j)) : 0;
    return Math.abs(re) > Math.max(leftOver, ROUNDING_ALLOWANCE * entry(response.error, i, j)) ? re : 0;
  });
}
