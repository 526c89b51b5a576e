import * as complexMatrix from './complex-matrix';
import { column, copy, zeros } from './matrix';
import type { Complex, ComplexMatrix, Matrix } from './types';
import { sum } from './vector';

/** LAPACK stores a pair's vector as two real columns. */
export function unpackPairs(packed: Matrix, imaginary: ArrayLike<number>): ComplexMatrix {
  const re = copy(packed);
  const im = zeros(packed.rows, packed.cols);
  for (let j = 0; j < packed.cols; j++) {
    if (imaginary[j] === 0) continue;
    column(im, j).set(column(packed, j + 1));
    column(im, j + 1).set(column(packed, j + 1).map((value) => -value));
    column(re, j + 1).set(column(packed, j));
    j++;
  }
  return complexMatrix.fromParts(re, im);
}

/** For values chosen from the eigenvalues of a real matrix: whether as many lie above the real axis as below. */
export function holdsWholePairs(values: readonly Complex[]): boolean {
  return sum(values.map(({ im }) => Math.sign(im))) === 0;
}
