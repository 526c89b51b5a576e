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

/** With leading zeros, up to `length` coefficients. */
export function padPolynomial(p: Polynomial, length: number): number[] {
  return [...new Array<number>(length - p.length).fill(0), ...p];
}

/** p + factor q. */
export function addPolynomials(p: Polynomial, q: Polynomial, factor: number = 1): number[] {
  const length = Math.max(p.length, q.length);
  const added = padPolynomial(q, length);
  return trimPolynomial(padPolynomial(p, length).map((coefficient, k) => coefficient + factor * added[k]));
}

export function multiplyPolynomials(p: Polynomial, q: Polynomial): number[] {
  const product = new Array<number>(p.length + q.length - 1).fill(0);
  for (let i = 0; i < p.length; i++) {
    for (let j = 0; j < q.length; j++) product[i + j] += p[i] * q[j];
  }
  return trimPolynomial(product);
}

/** Horner's rule. */
export function evaluatePolynomial(p: Polynomial, s: Complex): Complex {
  let re = 0;
  let im = 0;
  for (const coefficient of p) {
    const next = re * s.re - im * s.im + coefficient;
    im = re * s.im + im * s.re;
    re = next;
  }
  return { re, im };
}

/** The sum of the moduli of the terms of p(s). Rounding the coefficients moves p(s) by up to eps times this. */
export function sizeOfTerms(p: Polynomial, s: Complex): number {
  return evaluatePolynomial(p.map(Math.abs), complex.of(complex.abs(s))).re;
}

/** The eigenvalues of the balanced companion matrix. Trailing zeros give roots of exactly 0. O(n³). */
export function polynomialRoots(given: Polynomial): Complex[] {
  const p = trimPolynomial(given);
  const lastNonzero = p.findLastIndex((coefficient) => coefficient !== 0);
  const n = Math.max(0, lastNonzero);
  const companion = matrixOf(n, n, (i, j) => (i === 0 ? -p[j + 1] / p[0] : Number(i === j + 1)));
  const atZero = p.slice(n + 1).map(() => complex.of(0));
  return [...eigenvalues(companion), ...atZero];
}

/** `gain` times the monic polynomial with these roots, which must be closed under conjugation. */
export function polynomialFromRoots(roots: readonly Complex[], gain: number = 1): number[] {
  const factors = roots
    .filter(({ im }) => im >= 0)
    .map(({ re, im }) => (im > 0 ? [1, -2 * re, re * re + im * im] : [1, -re]));
  return factors.reduce(multiplyPolynomials, [gain]);
}

/** Π(s - zero)/Π(s - pole), for roots few enough that the products stay in range. */
export function ratioOfFactors(zeros: readonly Complex[], poles: readonly Complex[], s: Complex): Complex {
  let ratio = complex.of(1);
  for (const zero of zeros) ratio = complex.multiply(ratio, complex.subtract(s, zero));
  for (const pole of poles) ratio = complex.divide(ratio, complex.subtract(s, pole));
  return ratio;
}
