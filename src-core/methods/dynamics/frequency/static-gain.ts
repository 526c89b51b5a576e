/** The steady-state gain of a dense model. */
import * as complexMatrix from '../../../linalg/complex-matrix';
import { solve } from '../../../linalg/lu';
import { column, entry, matrixOf, row, shift } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { norm } from '../../../linalg/vector';
import type { Model } from '../../../models/model';
import { balancedForm } from '../realization/balanced-form';
import { dcPoint } from '../roots/poles';
import { boundedValues, ROUNDING_ALLOWANCE } from './bounded';

/**
 * A gain this far below |C||X| is left over from a zero, by the orthogonal transformation that made
 * the model.
 */
const CANCELLATION = 1e-12;

/** G at s = 0 or z = 1; null at a pole. An entry that rounding cannot tell from zero is exactly 0. */
export function staticGainOf(model: Model): Matrix | null {
  const { A, B, C, dt } = balancedForm(model);
  const response = boundedValues(model, dcPoint(dt));
  if (!response) return null;
  const X = model.kind === 'transfer-function' ? undefined : solve(shift(A, dt ? -1 : 0), B);
  return matrixOf(C.rows, B.cols, (i, j) => {
    const gain = complexMatrix.entry(response.value, i, j).re;
    const leftOver = X ? CANCELLATION * norm(row(C, i)) * norm(column(X, j)) : 0;
    const rounding = ROUNDING_ALLOWANCE * entry(response.error, i, j);
    return Math.abs(gain) > Math.max(leftOver, rounding) ? gain : 0;
  });
}
