/** The least-squares step -J⁺f for the small Jacobians of Newton's method. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { complexSvd } from '../../../linalg/svd';
import type { Complex, ComplexMatrix, ComplexVector } from '../../../linalg/types';

const PSEUDO_INVERSE_CUT = 1e-13;
/** Up to this condition number no singular value is near the cut, and the least is needed only roughly. */
const WELL_CONDITIONED = 1e6;

export interface Correction {
  step: Complex[];
  /** For a well-conditioned J it may be low by a factor of √n. */
  leastSingularValue: number;
}

/**
 * Modified Gram-Schmidt on [J f], which applies the same column operations to the identity and so yields R⁻¹ and the
 * step. Thousands of these cost far less than as many calls into LAPACK.
 */
function byGramSchmidt(J: ComplexMatrix, f: ComplexVector): Correction | null {
  const { rows: m, cols: n } = J;
  const height = m + n;
  const re = new Array<number>(height * (n + 1)).fill(0);
  const im = re.slice();
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i < m; i++) {
      re[i + j * height] = j < n ? J.re[i + j * m] : f.re[i];
      im[i + j * height] = j < n ? J.im[i + j * m] : f.im[i];
    }
    if (j < n) re[m + j + j * height] = 1;
  }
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
  if (!(leastSingularValue * WELL_CONDITIONED > Math.max(1, complexMatrix.frobeniusNorm(J)))) return null;
  return { step: re.slice(-n).map((value, j) => complex.of(value, im[im.length - n + j])), leastSingularValue };
}

function bySvd(J: ComplexMatrix, f: ComplexVector): Correction {
  const { U, values, V } = complexSvd(J);
  const weights = Array.from(values, (sigma) => complex.of(sigma > PSEUDO_INVERSE_CUT * values[0] ? -1 / sigma : 0));
  const parts = complexMatrix.multiply(complexMatrix.adjoint(U), { rows: J.rows, cols: 1, ...f });
  return {
    step: complex.toList(complexMatrix.multiply(complexMatrix.scaleColumns(V, weights), parts)),
    leastSingularValue: values[values.length - 1],
  };
}

export const correctionOf = (J: ComplexMatrix, f: ComplexVector): Correction => byGramSchmidt(J, f) ?? bySvd(J, f);
