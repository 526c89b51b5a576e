import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { MatrixFamily } from '../../../linalg/sparse/factor';
import { diagonalMatrix } from '../../../linalg/sparse/matrix';
import type { ComplexMatrix, RealMatrix } from '../../../linalg/types';
import type { ChainModes } from './equations';

/**
 * The shift lies this share beside the eigenvalue, so that an exact chain's matrix is not singular.
 */
const SHIFT_OFFSET = 1e-9;
/** Enough for a figure. */
const ITERATIONS = 8;

/**
 * The chain's own shape nearest each measured eigenvalue, by inverse iteration from the measured
 * shape. O(n) each.
 */
export function fittedShapes(
  C: RealMatrix,
  K: RealMatrix,
  { eigenvalues, shapes, masses }: ChainModes,
): ComplexMatrix[] {
  const family = new MatrixFamily([diagonalMatrix(masses), C, K]);
  const timesMasses = (shape: ComplexMatrix): ComplexMatrix =>
    complexMatrix.matrixOf(masses.length, 1, (i) => complex.scale(complexMatrix.entry(shape, i, 0), masses[i]));

  return eigenvalues.map((eigenvalue, j) => {
    const lambda = complex.scale(eigenvalue, 1 + SHIFT_OFFSET);
    const factors = family.complexLU([complex.multiply(lambda, lambda), lambda, complex.of(1)]);
    let shape = complexMatrix.column(shapes, j);
    for (let step = 0; step < ITERATIONS && !factors.singular; step++) {
      shape = complexMatrix.normalizeColumns(factors.solve(timesMasses(shape)));
    }
    factors.release();
    return shape;
  });
}
