/** The least-squares step -J⁺f for the small Jacobians of Newton's method. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { asColumn } from '../../../linalg/dense';
import { complexSvd } from '../../../linalg/svd';
import type { Complex, ComplexMatrix, ComplexVector } from '../../../linalg/types';

/** Singular values below this share of the largest add nothing to the step. */
const PSEUDO_INVERSE_CUT = 1e-13;
/**
 * Up to this condition number no singular value is near the cut, and the least is needed only
 * roughly.
 */
const WELL_CONDITIONED = 1e6;

interface Correction {
  step: Complex[];
  /** For a well-conditioned J it may be low by a factor of √n. */
  leastSingularValue: number;
}

/**
 * Modified Gram-Schmidt on [J f], which applies the same column operations to the identity and so
 * yields R⁻¹ and the step. Thousands of these cost far less than as many calls into LAPACK. Null
 * unless J is well conditioned.
 */
function byGramSchmidt(J: ComplexMatrix, f: ComplexVector): Correction | null {
  const { rows: m, cols: n } = J;
  const height = m + n;
  // [J f] above [I 0], by columns.
  const re = new Array<number>(height * (n + 1)).fill(0);
  const im = re.slice();
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i < m; i++) {
      re[i + j * height] = j < n ? J.re[i + j * m] : f.re[i];
      im[i + j * height] = j < n ? J.im[i + j * m] : f.im[i];
    }
    if (j < n) re[m + j + j * height] = 1;
  }
  // The squared Frobenius norm of R⁻¹. Here k and j are where the pivot column and a later one start.
  let inverseSquare = 0;
  for (let k = 0; k < n * height; k += height) {
    let square = 0;
    for (let i = k; i < k + m; i++) square += re[i] ** 2 + im[i] ** 2;
    for (let i = k + m; i < k + height; i++) inverseSquare += (re[i] ** 2 + im[i] ** 2) / square;
    for (let j = k + height; j <= n * height; j += height) {
      let a = 0;
      let b = 0;
      for (let i = 0; i < m; i++) {
        a += (re[k + i] * re[j + i] + im[k + i] * im[j + i]) / square;
        b += (re[k + i] * im[j + i] - im[k + i] * re[j + i]) / square;
      }
      for (let i = 0; i < height; i++) {
        re[j + i] -= a * re[k + i] - b * im[k + i];
        im[j + i] -= a * im[k + i] + b * re[k + i];
      }
    }
  }
  const leastSingularValue = inverseSquare ** -0.5;
  const largest = Math.max(1, complexMatrix.frobeniusNorm(J));
  if (!(leastSingularValue * WELL_CONDITIONED > largest)) return null;
  const stepStart = re.length - n;
  const step = re.slice(stepStart).map((value, j) => complex.of(value, im[stepStart + j]));
  return { step, leastSingularValue };
}

function bySvd(J: ComplexMatrix, f: ComplexVector): Correction {
  const { U, values, V } = complexSvd(J);
  const cut = PSEUDO_INVERSE_CUT * values[0];
  const weights = Array.from(values, (sigma) => complex.of(sigma > cut ? -1 / sigma : 0));
  const parts = complexMatrix.multiply(complexMatrix.adjoint(U), asColumn(f));
  return {
    step: complex.toList(complexMatrix.multiply(complexMatrix.scaleColumns(V, weights), parts)),
    leastSingularValue: values[values.length - 1],
  };
}

export function newtonCorrection(J: ComplexMatrix, f: ComplexVector): Correction {
  return byGramSchmidt(J, f) ?? bySvd(J, f);
}
