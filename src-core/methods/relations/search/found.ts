/** What every search for relations gives. */
import { refuse } from '../../../base/errors';
import type { Complex } from '../../../linalg/types';
import type { BorderRelation, Prebasis } from '../../../models/border-basis';
import { MAX_IDEAL_TERMS } from '../../../numerics/multivariate/order-ideal';
import { exponentKey, type Exponents, type Multivariate } from '../../../numerics/multivariate/polynomial';

export interface Relation extends BorderRelation {
  /** Only the rule that keeps the order ideal closed made it a relation. */
  forced: boolean;
  generator: number;
}

export interface Found extends Prebasis {
  idealGenerators: number[];
  relations: Relation[];
  /** For each term of the order ideal, the least residual that a relation for it could have had. */
  idealResiduals: number[];
  complete: boolean;
}

/** Names a term times a generator. */
export const productKey = (term: Exponents, generator: number): string => `${exponentKey(term)} ${generator}`;

/** Terms of the order ideal and of one degree's border together: their triangle takes 200 MB. */
const MAX_COLUMNS = 5000;

export function requireRoom(idealTerms: number, newTerms: number, degree: number): void {
  if (idealTerms <= MAX_IDEAL_TERMS && idealTerms + newTerms <= MAX_COLUMNS) return;
  refuse(
    'too-large',
    `The search is too large at degree ${degree}: the limits are ${MAX_IDEAL_TERMS} independent terms and ` +
      `${MAX_COLUMNS} in all. Set maxDegree lower, raise the tolerance, or use fewer columns.`,
    'options.maxDegree',
  );
}

/** Σ c t over distinct terms, written from the last one back. */
export function combine(terms: readonly Exponents[], coefficients: readonly Complex[]): Multivariate {
  const all = coefficients.map((coefficient, k) => ({ exponents: terms[k], coefficient }));
  const nonzero = all.filter(({ coefficient: { re, im } }) => re !== 0 || im !== 0);
  return { variableCount: terms[0].length, basis: 'monomial', terms: nonzero.reverse() };
}
