/**
 * How alike two mode shapes are, by the modal assurance criterion (MAC): Allemang and Brown, "A
 * correlation coefficient for modal vector analysis", 1982.
 */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { entry, matrixOf } from '../../linalg/matrix';
import type { ComplexMatrix, Matrix } from '../../linalg/types';
import { dot, indexOfMaximum } from '../../linalg/vector';

/** The products that `macMismatch` may take: a few milliseconds. */
const MAX_PRODUCTS = 1e6;

/**
 * |xᴴy|² / (|x|²|y|²) for each column x of X and y of Y; 0 for a zero column. One matrix product.
 */
export function macMatrix(X: complexMatrix.Dense, Y: complexMatrix.Dense): Matrix {
  const xNorms = complexMatrix.columnNorms(complexMatrix.from(X));
  const yNorms = complexMatrix.columnNorms(complexMatrix.from(Y));
  const inner = complexMatrix.multiply(complexMatrix.adjoint(X), Y);
  return matrixOf(X.cols, Y.cols, (i, j) => {
    const cosine = complex.abs(complexMatrix.entry(inner, i, j)) / xNorms[i] / yNorms[j];
    return Math.min(1, cosine ** 2) || 0;
  });
}

/** The criterion of each column of X with each. No column may be zero. */
export function autoMacMatrix(X: ComplexMatrix): Matrix {
  const unit = complexMatrix.normalizeColumns(X);
  const { re, im } = complexMatrix.multiply(complexMatrix.adjoint(unit), unit);
  const count = X.cols;
  return matrixOf(count, count, (i, j) => re[i + j * count] ** 2 + im[i + j * count] ** 2);
}

/**
 * The largest difference of a stated table from the criterion of X's columns with Y's, summed entry
 * by entry. Of a large table only evenly spaced diagonals are tested, which meet every row.
 */
export function macMismatch(mac: Matrix, X: complexMatrix.Dense, Y: complexMatrix.Dense): number {
  if (mac.rows !== X.cols || mac.cols !== Y.cols) return Infinity;
  const left = complexMatrix.from(X);
  const right = complexMatrix.from(Y);
  const leftNorms = complexMatrix.columnNorms(left);
  const rightNorms = complexMatrix.columnNorms(right);
  const stride = Math.ceil((mac.data.length * X.rows) / MAX_PRODUCTS);
  let worst = 0;
  for (let i = 0; i < mac.rows; i++) {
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

function withUnitPeak(shape: ComplexMatrix): ComplexMatrix {
  const magnitudes = shape.re.map((re, i) => Math.hypot(re, shape.im[i]));
  const peak = complexMatrix.entry(shape, indexOfMaximum(magnitudes), 0);
  return complex.abs(peak) ? complexMatrix.scale(shape, complex.divide(complex.of(1), peak)) : shape;
}

/**
 * The first shape with 1 as its largest entry, and the second at the same length and the nearest
 * phase.
 */
export function alignShapes(
  first: ComplexMatrix,
  second: ComplexMatrix,
): { reference: ComplexMatrix; other: ComplexMatrix } {
  const reference = withUnitPeak(first);
  const inner = complexMatrix.entry(complexMatrix.multiply(complexMatrix.adjoint(second), reference), 0, 0);
  const ratio = (complexMatrix.frobeniusNorm(reference) || 1) / complexMatrix.frobeniusNorm(second);
  return {
    reference,
    other: complexMatrix.scale(second, complex.polar(ratio, complex.angle(inner))),
  };
}
