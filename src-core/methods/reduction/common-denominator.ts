/** Models with one input, as numerators over one monic denominator, handled through poles and residues. */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { add, block, column, zeros } from '../../linalg/matrix';
import { multiply } from '../../linalg/product';
import type { Complex, ComplexMatrix, Matrix } from '../../linalg/types';
import { indices } from '../../linalg/vector';
import { addPolynomials, multiplyPolynomials, padPolynomial, polynomialFromRoots } from '../../numerics/polynomial';
import { poleResidueForm, type PoleResidueForm } from './interpolation-step';

/** A column a pole. */
const residueMatrix = ({ outputs, inputs }: PoleResidueForm): ComplexMatrix =>
  complexMatrix.scaleColumns(outputs, complex.toList(inputs));

/** A real block diagonal realisation of Σ R[:, k]/(s - poles[k]). */
function realize(poles: readonly Complex[], R: ComplexMatrix): { A: Matrix; B: Matrix; C: Matrix } {
  const n = poles.length;
  const A = zeros(n);
  const B = zeros(n, 1);
  const C = zeros(R.rows, n);
  poles.forEach(({ re, im }, k) => {
    A.data[k * (n + 1)] = re;
    if (im < 0) return;
    B.data[k] = im > 0 ? 2 : 1;
    column(C, k).set(complexMatrix.column(R, k).re);
    if (im === 0) return;
    A.data[k + (k + 1) * n] = im;
    A.data[k + 1 + k * n] = -im;
    column(C, k + 1).set(complexMatrix.column(R, k).im);
  });
  return { A, B, C };
}

/**
 * Moves numerators and denominator a share of the way from `current` to `next`. Dividing the new
 * ones by the old denominator makes that a feedback around the old model, so no coefficient is
 * formed. O(r³).
 */
export function relaxFraction(current: PoleResidueForm, next: PoleResidueForm, share: number): PoleResidueForm {
  const { poles } = current;
  /** Π(λ_k - new pole)/Π(λ_k - other old pole), without the new pole `left`. */
  const ratio = (k: number, left: number): Complex =>
    indices(poles.length).reduce((total, j) => {
      const top = j === left ? total : complex.multiply(total, complex.subtract(poles[k], next.poles[j]));
      return j === k ? top : complex.divide(top, complex.subtract(poles[k], poles[j]));
    }, complex.of(1));
  const denominator = complexMatrix.matrixOf(1, poles.length, (_, k) => ratio(k, -1));
  const numerators = complexMatrix.multiply(
    residueMatrix(next),
    complexMatrix.matrixOf(poles.length, poles.length, (j, k) => ratio(k, j)),
  );
  const old = residueMatrix(current);
  const mixed = complexMatrix.add(old, complexMatrix.subtract(numerators, old), share);
  if (!Number.isFinite(complexMatrix.frobeniusNorm(mixed))) return next;
  const { A, B, C } = realize(poles, complexMatrix.fromBlocks([[denominator], [mixed]]));
  return poleResidueForm({ A: add(A, multiply(B, block(C, 0, 1)), -share), B, C: block(C, 1, C.rows) });
}

/** Each output's numerator, with as many coefficients as there are poles. */
export function numeratorsOf(form: PoleResidueForm): number[][] {
  const { poles } = form;
  const R = residueMatrix(form);
  const numerators = indices(R.rows).map(() => [0]);
  poles.forEach((pole, k) => {
    if (!(pole.im >= 0)) return;
    // A pair is one real term, whose lower pole comes next.
    const isPair = pole.im > 0;
    const otherFactors = polynomialFromRoots(poles.toSpliced(k, isPair ? 2 : 1));
    for (let i = 0; i < R.rows; i++) {
      const { re, im } = complexMatrix.entry(R, i, k);
      const term = isPair ? [2 * re, -2 * (re * pole.re + im * pole.im)] : [re];
      numerators[i] = addPolynomials(numerators[i], multiplyPolynomials(otherFactors, term));
    }
  });
  return numerators.map((numerator) => padPolynomial(numerator, poles.length));
}
