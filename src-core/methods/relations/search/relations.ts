/** What every search for relations gives. */
import { refuse, refuseOption } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import type { Complex } from '../../../linalg/types';
import type { BorderRelation, Prebasis } from '../../../models/border-basis';
import { MAX_IDEAL_TERMS } from '../../../numerics/multivariate/order-ideal';
import { exponentKey, type Exponents, type Multivariate } from '../../../numerics/multivariate/polynomial';

export interface FoundRelation extends BorderRelation {
  /** Only the rule that keeps the order ideal closed made it a relation. */
  forced: boolean;
  /** The generator that the border term multiplies; 0 in a search without any. */
  generator: number;
}

export interface FoundRelations extends Prebasis {
  /** The generator that each term of the order ideal multiplies. */
  idealGenerators: number[];
  relations: FoundRelation[];
  /** For each term of the order ideal, the least residual that a relation for it could have had. */
  idealResiduals: number[];
  /** False if the highest degree ended the search. */
  complete: boolean;
}

/** Names a term times a generator. */
export const productKey = (term: Exponents, generator: number): string => `${exponentKey(term)} ${generator}`;

/** Terms of the order ideal and of one degree's border together: their triangle takes 200 MB. */
const MAX_COLUMNS = 5000;

export function requireSearchSize(idealTerms: number, newTerms: number, degree: number): void {
  if (idealTerms <= MAX_IDEAL_TERMS && idealTerms + newTerms <= MAX_COLUMNS) return;
  refuse(
    'too-large',
    `The search is too large at degree ${degree}: the limits are ${MAX_IDEAL_TERMS} independent terms and ` +
      `${MAX_COLUMNS} in all. Set maxDegree lower, raise the tolerance, or use fewer columns.`,
    'options.maxDegree',
  );
}

/** From √rows on, the constant 1 would be a relation of unit norm. */
export function requireBelowRootOfRows(tolerance: number, rows: number): void {
  if (tolerance < Math.sqrt(rows)) return;
  refuseOption(
    'tolerance',
    `The tolerance must be below the root of the number of rows, ${formatNumber(Math.sqrt(rows))}: otherwise even the constant 1 counts as zero.`,
  );
}

export function refuseVanishingConstant(): never {
  refuseOption('tolerance', 'At this tolerance even the constant 1 counts as zero. Lower it.');
}

/** Σ c t over distinct terms, written from the last one back. */
export function combineTerms(terms: readonly Exponents[], coefficients: readonly Complex[]): Multivariate {
  const all = coefficients.map((coefficient, k) => ({ exponents: terms[k], coefficient }));
  const nonzero = all.filter(({ coefficient: { re, im } }) => re !== 0 || im !== 0);
  return { variableCount: terms[0].length, basis: 'monomial', terms: nonzero.reverse() };
}
