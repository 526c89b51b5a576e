/** A polynomial as studies and results hold it: a formula, or exponents with coefficients. */
import type * as z from 'zod';
import { refuse } from '../base/errors';
import type { Complex } from '../linalg/types';
import { isFormulaName } from '../numerics/formula/parse';
import { expandFormula, EXPANSION_LIMITS } from '../numerics/multivariate/expand';
import { fromTerms, hasRealCoefficients, type Exponents, type Multivariate } from '../numerics/multivariate/polynomial';
import { polynomialToText } from '../numerics/multivariate/write';
import { complexList, valueSchema } from './schemas';

export type GivenPolynomial = string | { exponents: number[][]; coefficients: Complex[] };

export interface PublishedPolynomial {
  exponents: Exponents[];
  coefficients: number[] | Complex[];
  text: string;
}

const isPower = (k: unknown): boolean => Number.isInteger(k) && Number(k) >= 0 && Number(k) <= EXPANSION_LIMITS.degree;

export function givenPolynomial(): z.ZodType<GivenPolynomial> {
  const list = complexList();
  return valueSchema('formula', (value): GivenPolynomial => {
    if (typeof value === 'string' || typeof value === 'number') return String(value);
    const { exponents, coefficients } = (value ?? {}) as Record<string, unknown>;
    const read = list.safeParse(coefficients).data;
    const areTerms = Array.isArray(exponents) && exponents.every((row) => Array.isArray(row) && row.every(isPower));
    if (areTerms && read?.length === exponents.length) return { exponents, coefficients: read };
    refuse('invalid-study', 'should be a formula, or rows of whole exponents with a coefficient for each');
  });
}

/** Column names as a formula can hold them: "Shaft speed" becomes Shaft_speed. */
export function formulaNames(names: readonly string[]): string[] {
  const taken = new Set(names.filter(isFormulaName));
  return names.map((name) => {
    if (isFormulaName(name)) return name;
    const letters = [...name].map((letter) => (isFormulaName(`x${letter}`) ? letter : '_')).join('');
    const trimmed = letters.replace(/_+/g, '_').replace(/^_|_$/g, '');
    const stem = isFormulaName(trimmed) ? trimmed : `x${trimmed}`;
    let unique = stem;
    for (let count = 2; taken.has(unique); count++) unique = `${stem}_${count}`;
    taken.add(unique);
    return unique;
  });
}

export function readPolynomial(given: GivenPolynomial, variables: readonly string[], field: string): Multivariate {
  if (typeof given === 'string') return expandFormula(given, { variables, field });
  if (given.exponents.some((row) => row.length !== variables.length))
    refuse(
      field.startsWith('model') ? 'invalid-model' : 'invalid-option',
      `Each term of a polynomial needs an exponent for each of the ${variables.length} variables.`,
      field,
    );
  const terms = given.exponents.map((exponents, t) => ({ exponents, coefficient: given.coefficients[t] }));
  return fromTerms(variables.length, terms);
}

export function publishPolynomial(p: Multivariate, names: readonly string[]): PublishedPolynomial {
  const coefficients = p.terms.map(({ coefficient }) => coefficient);
  return {
    exponents: p.terms.map(({ exponents }) => exponents),
    coefficients: hasRealCoefficients(p) ? coefficients.map(({ re }) => re) : coefficients,
    text: polynomialToText(p, names),
  };
}

/** Undoes `publishPolynomial`. */
export function fromPublished({ exponents, coefficients }: PublishedPolynomial, variableCount: number): Multivariate {
  const terms = coefficients.map((value, t) => ({
    exponents: exponents[t],
    coefficient: typeof value === 'number' ? { re: value, im: 0 } : value,
  }));
  return { variableCount, basis: 'monomial', terms };
}

/** The form that an editor can show, unless a variable hides the imaginary unit that it needs. */
export function editablePolynomial(p: Multivariate, names: readonly string[]): GivenPolynomial {
  if (hasRealCoefficients(p) || !names.includes('i')) return polynomialToText(p, names);
  return {
    exponents: p.terms.map(({ exponents }) => [...exponents]),
    coefficients: p.terms.map(({ coefficient }) => coefficient),
  };
}
