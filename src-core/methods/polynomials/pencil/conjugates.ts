/** Between polynomials in x and y and polynomials in z = x + iy and its conjugate. */
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import {
  fromTerms,
  mapCoefficients,
  substituteCleanly,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';

/** What is left of a coefficient that should cancel, as a share of its parts. */
const CANCELLED = 1e-15;

const linear = (first: Complex, second: Complex): Multivariate =>
  fromTerms(2, [
    { exponents: [1, 0], coefficient: first },
    { exponents: [0, 1], coefficient: second },
  ]);

/** (2.12) in Sorber, Van Barel and De Lathauwer (2014). */
export function inConjugates(p: Multivariate): Multivariate {
  return substituteCleanly(
    p,
    [linear(complex.of(0.5), complex.of(0.5)), linear(complex.of(0, -0.5), complex.of(0, 0.5))],
    CANCELLED,
  );
}

/** The real and the imaginary part of p(z, conj z), as polynomials in x and y. One that is zero is left out. */
export function realParts(p: Multivariate): Multivariate[] {
  const q = substituteCleanly(
    p,
    [1, -1].map((sign) => linear(complex.of(1), complex.of(0, sign))),
    CANCELLED,
  );
  return (['re', 'im'] as const)
    .map((part) => mapCoefficients(q, (c) => complex.of(Math.abs(c[part]) > CANCELLED * complex.abs(c) ? c[part] : 0)))
    .filter(({ terms }) => terms.length > 0);
}

/** The conjugate of p(z, conj z), which vanishes with it. */
export function conjugateEquation(p: Multivariate): Multivariate {
  return fromTerms(
    2,
    p.terms.map(({ exponents, coefficient }) => ({
      exponents: exponents.toReversed(),
      coefficient: complex.conjugate(coefficient),
    })),
  );
}
