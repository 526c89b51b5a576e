/**
 * Evaluators that transform A once, in O(n³), and are then cheap at each point: the Hessenberg and
 * the modal form. Kenney, Stubberud and Laub review both (1993, §2). They are accurate relative to
 * the largest terms of the response.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigen, type Eigensystem } from '../../../linalg/eigen';
import { hessenbergSweep, modalSweep } from '../../../linalg/kernels/sweep';
import { factorComplexLU } from '../../../linalg/lu';
import { column, copy } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import { hessenberg } from '../../../linalg/schur';
import { conditionNumber } from '../../../linalg/svd';
import type { Complex, ComplexMatrix, ComplexTensor, Matrix } from '../../../linalg/types';
import type { System } from '../../../models/system';
import type { Evaluator } from './evaluator';

/** Adds D at every point, in place. */
function withFeedthrough(response: ComplexTensor, D: Matrix): ComplexTensor {
  const { re } = complexMatrix.transpose(D);
  for (let start = 0; start < response.re.length; start += re.length) {
    for (let k = 0; k < re.length; k++) response.re[start + k] += re[k];
  }
  return response;
}

/** O(n²) a point. Laub, "Efficient multivariable frequency response computations", 1981. */
export function hessenbergEvaluator({ A, B, C, D }: System): Evaluator {
  const { H, Q } = hessenberg(A);
  const sweep = hessenbergSweep(H, transposeTimes(Q, B), multiply(C, Q));
  return (points) => withFeedthrough(sweep(points), D);
}

/** G(s) = left diag(1/(s - pole)) right + D. */
export interface ModalForm {
  poles: Complex[];
  left: ComplexMatrix;
  right: ComplexMatrix;
  D: Matrix;
  /** κ₂ of the eigenvectors, which multiplies the rounding errors. `right` is meaningless if this is huge. */
  condition: number;
}

/**
 * A pair (x, x̄) is √2 (Re x, Im x) times a unitary matrix, so real arithmetic gives the same
 * singular values.
 */
function eigenvectorCondition({ values, vectors }: Eigensystem): number {
  const realVectors = copy(complexMatrix.realPart(vectors));
  values.forEach((pole, j) => {
    if (pole.im === 0) return;
    const { re, im } = complexMatrix.column(vectors, j);
    const part = pole.im > 0 ? re : im;
    column(realVectors, j).set(part.map((x) => Math.SQRT2 * x));
  });
  return conditionNumber(realVectors);
}

export function modalForm({ A, B, C, D }: System): ModalForm {
  const eigensystem = eigen(A);
  const { values: poles, vectors } = eigensystem;
  const condition = eigenvectorCondition(eigensystem);
  const factors = factorComplexLU(vectors);
  const right = factors.singular ? complexMatrix.from(B) : factors.solve(B);
  return { poles, left: complexMatrix.multiply(C, vectors), right, D, condition };
}

/** O(n) a point and channel. */
export function modalEvaluator({ poles, left, right, D }: ModalForm): Evaluator {
  const spectrum = complex.toVector(poles);
  return (points) => withFeedthrough(modalSweep(spectrum, left, right, points), D);
}
