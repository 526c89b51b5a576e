/**
 * Polynomials in several variables, with real or complex coefficients, and their arithmetic. They
 * are plain data.
 */
import * as complex from '../../linalg/complex';
import { EPSILON, type Complex } from '../../linalg/types';
import { indices, sum } from '../../linalg/vector';

/** What the exponents [j, k] stand for: x^j y^k, or T_j(x) T_k(y). */
export type Basis = 'monomial' | 'chebyshev';
export type Exponents = readonly number[];

export interface Term {
  exponents: Exponents;
  coefficient: Complex;
}

/** Exponents occur once and no coefficient is zero, so the zero polynomial has no terms. */
export interface Multivariate {
  variableCount: number;
  basis: Basis;
  terms: readonly Term[];
}

/** For maps and sets of exponents. */
export const exponentKey = (exponents: Exponents): string => exponents.join();
export const addExponents = (a: Exponents, b: Exponents): number[] => a.map((power, j) => power + b[j]);

export const constantExponents = (variableCount: number): number[] => Array.from({ length: variableCount }, () => 0);

/** Those of the variable `index` alone. */
export const unitExponents = (variableCount: number, index: number): number[] =>
  Array.from({ length: variableCount }, (_, j) => Number(j === index));

/** Those of 1, x₁, ..., xₙ: the corners of the standard simplex. */
export const linearExponents = (variableCount: number): number[][] => [
  constantExponents(variableCount),
  ...indices(variableCount).map((j) => unitExponents(variableCount, j)),
];

/**
 * Collects like terms, in the order in which they first occur. A sum that is only rounding error is
 * dropped.
 */
export function fromTerms(variableCount: number, terms: Iterable<Term>, basis: Basis = 'monomial'): Multivariate {
  const sums = new Map<string, { exponents: Exponents; re: number; im: number; size: number }>();
  for (const { exponents, coefficient } of terms) {
    const key = exponentKey(exponents);
    const total = sums.get(key) ?? { exponents, re: 0, im: 0, size: 0 };
    total.re += coefficient.re;
    total.im += coefficient.im;
    total.size += Math.abs(coefficient.re) + Math.abs(coefficient.im);
    sums.set(key, total);
  }
  const kept: Term[] = [];
  for (const { exponents, re, im, size } of sums.values()) {
    const hasCancelled = size === 0 || Math.hypot(re, im) / size < EPSILON;
    if (!hasCancelled) kept.push({ exponents, coefficient: { re, im } });
  }
  return { variableCount, basis, terms: kept };
}

export function constant(variableCount: number, value: Complex, basis?: Basis): Multivariate {
  return fromTerms(variableCount, [{ exponents: constantExponents(variableCount), coefficient: value }], basis);
}

/** One basis function, with the coefficient 1. */
export function basisFunction(exponents: Exponents, basis?: Basis): Multivariate {
  return fromTerms(exponents.length, [{ exponents, coefficient: complex.of(1) }], basis);
}

export const monomial = (exponents: Exponents): Multivariate => basisFunction(exponents, 'monomial');

export function variable(variableCount: number, index: number, basis?: Basis): Multivariate {
  return basisFunction(unitExponents(variableCount, index), basis);
}

/** Whether it is one term with the coefficient 1. */
export function isBareTerm({ terms }: Multivariate): boolean {
  return terms.length === 1 && terms[0].coefficient.re === 1 && terms[0].coefficient.im === 0;
}

export const isZeroPolynomial = (p: Multivariate): boolean => p.terms.length === 0;

/** Undefined if p has no such term. */
export function coefficientOf(p: Multivariate, exponents: Exponents): Complex | undefined {
  const key = exponentKey(exponents);
  return p.terms.find((term) => exponentKey(term.exponents) === key)?.coefficient;
}

/** The total degree, or the degree in one variable; 0 for the zero polynomial. */
export function degreeOf(p: Multivariate, index?: number): number {
  let degree = 0;
  for (const { exponents } of p.terms) {
    degree = Math.max(degree, index === undefined ? sum(exponents) : exponents[index]);
  }
  return degree;
}

export const totalDegrees = (polynomials: readonly Multivariate[]): number[] => polynomials.map((p) => degreeOf(p));

export const hasRealCoefficients = (p: Multivariate): boolean => p.terms.every((term) => term.coefficient.im === 0);

/** The Euclidean length of the coefficients. */
export const coefficientNorm = (p: Multivariate): number =>
  p.terms.reduce((length, { coefficient: { re, im } }) => Math.hypot(length, re, im), 0);

/** Terms whose new coefficient is zero are dropped. */
export function mapCoefficients(
  p: Multivariate,
  change: (coefficient: Complex, exponents: Exponents) => Complex,
): Multivariate {
  const terms = p.terms.map(({ exponents, coefficient }) => ({
    exponents,
    coefficient: change(coefficient, exponents),
  }));
  return { ...p, terms: terms.filter(({ coefficient: { re, im } }) => re !== 0 || im !== 0) };
}

export function scaled(p: Multivariate, factor: number | Complex): Multivariate {
  return mapCoefficients(p, (c) =>
    typeof factor === 'number' ? complex.scale(c, factor) : complex.multiply(c, factor),
  );
}

/**
 * With each coefficient replaced by its modulus. At |x| it bounds p's terms at x, before they
 * cancel.
 */
export const withModuli = (p: Multivariate): Multivariate => mapCoefficients(p, (c) => complex.of(complex.abs(c)));

/** With coefficients of length 1. */
export const normalized = (p: Multivariate): Multivariate => scaled(p, 1 / coefficientNorm(p));

/** The sum of at least one polynomial. */
export function sumOf(parts: readonly Multivariate[]): Multivariate {
  const { variableCount, basis } = parts[0];
  const terms = parts.flatMap((part) => part.terms);
  return fromTerms(variableCount, terms, basis);
}

/** p - q. */
export const differenceOf = (p: Multivariate, q: Multivariate): Multivariate => sumOf([p, scaled(q, -1)]);

/** The terms of a product of two basis functions, all of one weight. 2 T_j T_k = T_(j+k) + T_|j-k|. */
export function productExponents(a: Exponents, b: Exponents, basis: Basis): number[][] {
  let all = [addExponents(a, b)];
  if (basis === 'monomial') return all;
  for (let j = 0; j < a.length; j++) {
    if (a[j] === 0 || b[j] === 0) continue;
    const difference = Math.abs(a[j] - b[j]);
    all = all.flatMap((exponents) => [exponents, exponents.with(j, difference)]);
  }
  return all;
}

export function productOf(p: Multivariate, q: Multivariate): Multivariate {
  function* terms(): Iterable<Term> {
    for (const a of p.terms) {
      for (const b of q.terms) {
        const all = productExponents(a.exponents, b.exponents, p.basis);
        const coefficient = complex.scale(complex.multiply(a.coefficient, b.coefficient), 1 / all.length);
        for (const exponents of all) yield { exponents, coefficient };
      }
    }
  }
  return fromTerms(p.variableCount, terms(), p.basis);
}

/** The partial derivative. T_k' = 2k (T_(k-1) + T_(k-3) + ...), with half of a last T_0. */
export function derivative(p: Multivariate, index: number): Multivariate {
  const terms = p.terms.flatMap(({ exponents, coefficient }) => {
    const k = exponents[index];
    const lowered = (power: number, factor: number): Term => ({
      exponents: exponents.with(index, power),
      coefficient: complex.scale(coefficient, factor),
    });
    if (p.basis === 'monomial') return k > 0 ? [lowered(k - 1, k)] : [];
    const powers = indices(Math.ceil(k / 2)).map((j) => k - 1 - 2 * j);
    return powers.map((power) => lowered(power, power === 0 ? k : 2 * k));
  });
  return fromTerms(p.variableCount, terms, p.basis);
}

/** p(q₁, ..., qₙ), for p in the monomial basis. */
export function substitute(p: Multivariate, replacements: readonly Multivariate[]): Multivariate {
  const { variableCount, basis } = replacements[0];
  const powers = replacements.map((q) => [constant(variableCount, complex.of(1), basis), q]);
  function power(j: number, k: number): Multivariate {
    powers[j][k] ??= productOf(power(j, k - 1), replacements[j]);
    return powers[j][k];
  }
  const parts = p.terms.map(({ exponents, coefficient }) => {
    let part = constant(variableCount, coefficient, basis);
    exponents.forEach((k, j) => {
      if (k > 0) part = productOf(part, power(j, k));
    });
    return part;
  });
  return sumOf([fromTerms(variableCount, [], basis), ...parts]);
}

/** p(s₁x₁, ..., sₙxₙ), in the monomial basis. */
export function scaleVariables(p: Multivariate, scales: ArrayLike<number>): Multivariate {
  return mapCoefficients(p, (c, exponents) =>
    exponents.reduce((value, k, j) => complex.scale(value, scales[j] ** k), c),
  );
}

/** How many monomials have a total degree of at most `degree`. */
export function monomialCount(variableCount: number, degree: number): number {
  let count = Number(degree >= 0);
  for (let j = 1; j <= variableCount; j++) count = (count * (degree + j)) / j;
  return Math.abs(Math.round(count));
}

/** Those monomials. The first variable's power runs fastest: 1, x, x², y, xy, y². */
export function monomialsUpTo(variableCount: number, degree: number): number[][] {
  if (degree < 0) return [];
  if (variableCount === 0) return [[]];
  return Array.from({ length: degree + 1 }, (_, last) =>
    monomialsUpTo(variableCount - 1, degree - last).map((rest) => [...rest, last]),
  ).flat();
}

/**
 * As `substitute`, but a coefficient that has cancelled to within `tolerance` of its parts is taken
 * as zero.
 */
export function substituteCleanly(
  p: Multivariate,
  replacements: readonly Multivariate[],
  tolerance: number,
): Multivariate {
  const { terms } = substitute(withModuli(p), replacements.map(withModuli));
  const bounds = new Map(terms.map(({ exponents, coefficient }) => [exponentKey(exponents), coefficient.re]));
  return mapCoefficients(substitute(p, replacements), (c, exponents) =>
    complex.abs(c) > tolerance * bounds.get(exponentKey(exponents))! ? c : complex.of(0),
  );
}
