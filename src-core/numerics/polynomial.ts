/** Real polynomials in one variable, with coefficients from the highest power. */
import * as complex from '../linalg/complex';
import { eigenvalues } from '../linalg/eigen';
import { matrixOf } from '../linalg/matrix';
import type { Complex } from '../linalg/types';

export type Polynomial = readonly number[];

/** Without leading zeros; the zero polynomial is [0]. */
export function trimPolynomial(p: Polynomial): number[] {
  const first = p.findIndex((coefficient) => coefficient !== 0);
  return first < 0 ? [0] : p.slice(first);
}

/** p + factor q. */
export function addPolynomials(p: Polynomial, q: Polynomial, factor: number = 1): number[] {
  const length = Math.max(p.length, q.length);
  return trimPolynomial(
    Array.from({ length }, (_, k) => (p[k - length + p.length] ?? 0) + factor * (q[k - length + q.length] ?? 0)),
  );
}

export function multiplyPolynomials(p: Polynomial, q: Polynomial): number[] {
  const product = new Array<number>(p.length + q.length - 1).fill(0);
  p.forEach((a, i) => q.forEach((b, j) => (product[i + j] += a * b)));
  return trimPolynomial(product);
}

/** Horner's rule. */
export function evaluatePolynomial(p: Polynomial, s: Complex): Complex {
  let re = 0;
  let im = 0;
  for (const coefficient of p) [re, im] = [re * s.re - im * s.im + coefficient, re * s.im + im * s.re];
  return { re, im };
}

/** The eigenvalues of the balanced companion matrix. Trailing zeros give roots of exactly 0. */
export function polynomialRoots(given: Polynomial): Complex[] {
  const p = trimPolynomial(given);
  const n = Math.max(
    0,
    p.findLastIndex((coefficient) => coefficient !== 0),
  );
  const companion = matrixOf(n, n, (i, j) => (i === 0 ? -p[j + 1] / p[0] : Number(i === j + 1)));
  return [...eigenvalues(companion), ...p.slice(n + 1).map(() => complex.of(0))];
}

/** `gain` times the monic polynomial with these roots, which must be closed under conjugation. */
export function polynomialFromRoots(roots: readonly Complex[], gain: number = 1): number[] {
  const factors = roots
    .filter(({ im }) => im >= 0)
    .map(({ re, im }) => (im > 0 ? [1, -2 * re, re * re + im * im] : [1, -re]));
  return factors.reduce(multiplyPolynomials, [gain]);
}

/** gain Π(s - zero)/Π(s - pole). */
export interface Factored {
  gain: number;
  zeros: Complex[];
  poles: Complex[];
}

export function evaluateFactored({ gain, zeros, poles }: Factored, s: Complex): Complex {
  const top = zeros.reduce((total, zero) => complex.multiply(total, complex.subtract(s, zero)), complex.of(gain));
  return poles.reduce((total, pole) => complex.divide(total, complex.subtract(s, pole)), top);
}
