import * as complexMatrix from '../../../../linalg/complex-matrix';
import { entry } from '../../../../linalg/matrix';
import type { Matrix } from '../../../../linalg/types';
import { dot, indices } from '../../../../linalg/vector';

/** The products that a check may take: a few milliseconds. */
const BUDGET = 1e6;

/**
 * The largest difference of a table from the modal assurance criterion of X's columns with Y's, summed entry by entry.
 * Of a large table only evenly spaced diagonals are tested, which meet every row.
 */
export function macMismatch(mac: Matrix, X: complexMatrix.Dense, Y: complexMatrix.Dense): number {
  if (mac.rows !== X.cols || mac.cols !== Y.cols) return Infinity;
  const [left, right] = [X, Y].map((shapes) => complexMatrix.from(shapes));
  const [leftNorms, rightNorms] = [left, right].map(complexMatrix.columnNorms);
  const stride = Math.ceil((mac.data.length * X.rows) / BUDGET);
  let worst = 0;
  for (const i of indices(mac.rows)) {
    const x = complexMatrix.column(left, i);
    for (let offset = 0; offset < mac.cols; offset += stride) {
      const j = (i + offset) % mac.cols;
      const y = complexMatrix.column(right, j);
      const inner = Math.hypot(dot(x.re, y.re) + dot(x.im, y.im), dot(x.re, y.im) - dot(x.im, y.re));
      const criterion = (inner / leftNorms[i] / rightNorms[j]) ** 2 || 0;
      worst = Math.max(worst, Math.abs(entry(mac, i, j) - criterion));
    }
  }
  return worst;
}
