/** Sets of terms that hold each divisor of their members, and the borders around them. */
import { refuse } from '../../base/errors';
import { toRows } from '../../linalg/matrix';
import type { Matrix } from '../../linalg/types';
import { sum } from '../../linalg/vector';
import { exponentKey, monomial, type Exponents } from './polynomial';
import { polynomialToText } from './write';

/** Bounds the memory of a basis, which holds this many coefficients for each of its relations. */
export const MAX_IDEAL_TERMS = 1000;

/** Increasing DegRevLex with x₁ > x₂ > ...: 1, x₂, x₁, x₂², x₁x₂, x₁². */
export function compareTerms(a: Exponents, b: Exponents): number {
  const last = a.findLastIndex((power, k) => power !== b[k]);
  if (last < 0) return 0;
  return sum(a) - sum(b) || b[last] - a[last];
}

/** The term times each variable. */
export const multiplesOf = (term: Exponents): number[][] => term.map((power, k) => term.with(k, power + 1));

/** The term over each variable that it holds. */
export const divisorsOf = (term: Exponents): number[][] =>
  term.flatMap((power, k) => (power > 0 ? [term.with(k, power - 1)] : []));

export const keysOf = (terms: readonly Exponents[]): Set<string> => new Set(terms.map(exponentKey));

export const termText = (term: Exponents, names: readonly string[]): string => polynomialToText(monomial(term), names);

/** The multiples of the ideal's terms that lie outside it, in increasing order. */
export function borderOf(ideal: readonly Exponents[]): number[][] {
  const inside = keysOf(ideal);
  const outside = ideal.flatMap(multiplesOf).filter((term) => !inside.has(exponentKey(term)));
  const distinct = new Map(outside.map((term) => [exponentKey(term), term]));
  return [...distinct.values()].sort(compareTerms);
}

/** A divisor of one of the terms that is not among them; undefined if they form an order ideal. */

export function missingDivisor(ideal: readonly Exponents[]): Exponents | undefined {
  const inside = keysOf(ideal);
  return ideal.flatMap(divisorsOf).find((term) => !inside.has(exponentKey(term)));
}

/** The rows of exponents as an order ideal; what is none is refused. */
export function readOrderIdeal(rows: Matrix, names: readonly string[], owner: 'model' | 'options'): number[][] {
  const code = owner === 'model' ? 'invalid-model' : 'invalid-option';
  const reject = (cause: string): never => refuse(code, `The order ideal ${cause}.`, `${owner}.orderIdeal`);
  const areExponents = rows.data.every((k) => Number.isInteger(k) && k >= 0);
  if (rows.rows === 0 || rows.cols !== names.length || !areExponents)
    reject(`needs a row for each term, with a whole exponent from 0 for each of the ${names.length} variables`);
  if (rows.rows > MAX_IDEAL_TERMS) reject(`has ${rows.rows} terms, where the limit is ${MAX_IDEAL_TERMS}`);
  const ideal = toRows(rows);
  const keys = ideal.map(exponentKey);
  const repeated = keys.findIndex((key, k) => keys.indexOf(key) < k);
  if (repeated >= 0) reject(`holds the term ${termText(ideal[repeated], names)} twice`);
  const missing = missingDivisor(ideal);
  if (missing) reject(`lacks ${termText(missing, names)}, a divisor of one of its terms`);
  return ideal;
}
