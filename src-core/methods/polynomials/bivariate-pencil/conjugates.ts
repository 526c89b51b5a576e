/** Between polynomials in x and y and polynomials in z = x + iy and its conjugate. */
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import {
  fromTerms,
  isZeroPolynomial,
  mapCoefficients,
  substituteCleanly,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';

/** What is left of a coefficient that should cancel, as a share of its parts. */
const CANCELLED = 1e-15;

/** The polynomial whose two variables have these coefficients. */
const linearForm = (first: Complex, second: Complex): Multivariate =>
  fromTerms(2, [
    { exponents: [1, 0], coefficient: first },
    { exponents: [0, 1], coefficient: second },
  ]);

/** p(x, y) in z and conj(z): (2.12) in Sorber, Van Barel and De Lathauwer (2014). */
export function inConjugates(p: Multivariate): Multivariate {
  const x = linearForm(complex.of(0.5), complex.of(0.5));
  const y = linearForm(complex.of(0, -0.5), complex.of(0, 0.5));
  return substituteCleanly(p, [x, y], CANCELLED);
}

/**
 * The real and the imaginary part of p(z, conj z), as polynomials in x and y. One that is zero is
 * left out.
 */
export function inRealVariables(p: Multivariate): Multivariate[] {
  const z = linearForm(complex.of(1), complex.of(0, 1));
  const conjugate = linearForm(complex.of(1), complex.of(0, -1));
  const q = substituteCleanly(p, [z, conjugate], CANCELLED);
  const cleaned = (part: number, whole: Complex): Complex =>
    complex.of(Math.abs(part) > CANCELLED * complex.abs(whole) ? part : 0);
  const realPart = mapCoefficients(q, (c) => cleaned(c.re, c));
  const imaginaryPart = mapCoefficients(q, (c) => cleaned(c.im, c));
  return [realPart, imaginaryPart].filter((part) => !isZeroPolynomial(part));
}

/** The conjugate of p(z, conj z), which vanishes with it. */
export function conjugateEquation(p: Multivariate): Multivariate {
  const terms = p.terms.map(({ exponents, coefficient }) => ({
    exponents: exponents.toReversed(),
    coefficient: complex.conjugate(coefficient),
  }));
  return fromTerms(2, terms);
}
