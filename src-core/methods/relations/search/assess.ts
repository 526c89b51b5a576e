/**
 * What the relations of a search are worth: their residuals on the rows, their defect, and the
 * doubts about them.
 */
import { counted, formatNumber } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import { storedParts } from '../../../linalg/dense';
import { column } from '../../../linalg/matrix';
import { indices, maxAbs, maximum } from '../../../linalg/vector';
import { monic, type BorderRelation } from '../../../models/border-basis';
import { divisorsOf, missingDivisor, termText } from '../../../numerics/multivariate/order-ideal';
import { coefficientNorm, coefficientOf, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { commutatorDefect, multiplicationMatrices } from '../multiplication';
import { physicalForms, type ScaledTable } from '../table/scaling';
import { residualNorms } from '../table/tabulate';
import { productKey, type FoundRelation, type FoundRelations } from './relations';

export interface AssessedRelation extends FoundRelation {
  /** The same polynomial in the table's units. */
  physical: Multivariate;
  /** Its 2-norm over the scaled rows. */
  residual: number;
}

export interface AssessedSearch extends FoundRelations {
  relations: AssessedRelation[];
  table: ScaledTable;
  hasGenerators: boolean;
  /** Null unless the relations form a complete border prebasis. */
  defect: number | null;
  warnings: string[];
}

/** Dividing by a border coefficient this small magnifies the noise a thousand times. */
const TINY_BORDER = 1e-3;
/** A column outside this range makes its powers dwarf the other terms, or vanish beside them. */
const SCALED_RANGE = { min: 1e-3, max: 1e3 };

const INTERPOLATES =
  'There are as many independent terms as rows, so the last relations only pass through the rows. They are no evidence of a law.';

function hasTinyBorder({ borderTerm, polynomial }: BorderRelation): boolean {
  const coefficient = coefficientOf(polynomial, borderTerm);
  return !coefficient || complex.abs(coefficient) < TINY_BORDER * coefficientNorm(polynomial);
}

function tinyBorderWarnings(relations: FoundRelation[], names: string[]): string[] {
  const weak = relations.filter((relation) => !relation.forced && hasTinyBorder(relation));
  if (weak.length === 0) return [];
  return [
    `The border coefficient is tiny in ${counted(weak.length, 'relation')}, first that of ${termText(weak[0].borderTerm, names)}: ` +
      'the terms before it nearly obey a relation themselves, which makes the defect large. Try a larger tolerance.',
  ];
}

function unscaledWarnings({ U, names }: ScaledTable): string[] {
  const parts = storedParts(U);
  const sizes = indices(U.cols).map((k) => maximum(parts.map((part) => maxAbs(column(part, k)))));
  const k = sizes.findIndex((size) => size > SCALED_RANGE.max || (size > 0 && size < SCALED_RANGE.min));
  if (k < 0) return [];
  return [
    `${names[k]} reaches ${formatNumber(sizes[k])} and is not scaled, so its units decide what counts as a relation.`,
  ];
}

function defectOf({ ideal, relations, complete }: FoundRelations): number | null {
  if (!complete || missingDivisor(ideal)) return null;
  const monics = relations.map(monic);
  if (!monics.every((relation) => relation !== undefined)) return null;
  const defect = commutatorDefect(multiplicationMatrices({ ideal, relations: monics }));
  return Number.isFinite(defect) ? defect : null;
}

/** `tolerance` is undefined where no single bound holds for the residuals. */
export function assessRelations(
  found: FoundRelations,
  table: ScaledTable,
  { tolerance, hasGenerators = false }: { tolerance?: number; hasGenerators?: boolean },
): AssessedSearch {
  const polynomials = found.relations.map(({ polynomial }) => polynomial);
  const physical = physicalForms(polynomials, table);
  const residuals = residualNorms(polynomials, table.U);
  const relations = found.relations.map((relation, j) => ({
    ...relation,
    physical: physical[j],
    residual: residuals[j],
  }));
  const defect = hasGenerators ? null : defectOf(found);

  const warnings = unscaledWarnings(table);
  if (tolerance && !hasGenerators) warnings.push(...tinyBorderWarnings(relations, table.names));
  if (found.ideal.length >= table.U.rows && relations.length > 0) warnings.push(INTERPOLATES);
  return { ...found, relations, table, hasGenerators, defect, warnings };
}

/** The laws: the relations that are neither forced nor led by a multiple of an earlier border term. */
export function lawsOf({ ideal, idealGenerators, relations }: AssessedSearch): AssessedRelation[] {
  const inside = new Set(ideal.map((term, k) => productKey(term, idealGenerators[k])));
  return relations.filter(({ forced, borderTerm, generator }) => {
    const isCorner = divisorsOf(borderTerm).every((term) => inside.has(productKey(term, generator)));
    return isCorner && !forced;
  });
}
