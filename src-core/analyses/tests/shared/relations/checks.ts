/** The checks of a search for relations, from the table and the published fields. */
import { counted } from '../../../../base/format';
import type { Random } from '../../../../base/random';
import * as complex from '../../../../linalg/complex';
import type { Dense } from '../../../../linalg/complex-matrix';
import { indices, maximum } from '../../../../linalg/vector';
import { applyScaling, type ScaledRows } from '../../../../methods/relations/table/scaling';
import { defectMisses } from '../../../../methods/relations/verification/defect';
import { physicalFormMisses, residualMisses, SPOT_ROWS } from '../../../../methods/relations/verification/formulas';
import { countTermFaults, type SearchExtent } from '../../../../methods/relations/verification/terms';
import { monic } from '../../../../models/border-basis';
import { fromPublished, type PublishedPolynomial } from '../../../../values/polynomials';
import { checkAtMost, type Check } from '../../../analysis';
import { isTerm } from '../../../shared/relations/checks';
import type { RelationSearchFields } from './results';

/** So many relations or models are evaluated on every row again. */
const MAX_EVALUATED = 4;

/** A relation or a model, in the scaled variables and in the table's units. */
type PublishedFormula = PublishedPolynomial & { physical: PublishedPolynomial };

/** The rows, scaled as the result says. */
export function scaleAsPublished({ center, width }: RelationSearchFields, X: Dense): ScaledRows {
  const complexCenter = center.map((value) => (typeof value === 'number' ? complex.of(value) : value));
  return { X, U: applyScaling(X, { center: complexCenter, width }) };
}

export const hasValidTerms = ({ exponents, physical }: PublishedFormula): boolean =>
  exponents.every(isTerm) && physical.exponents.every(isTerm);

/** The first item, and some others at random. */
export function sampleToEvaluate<Item>(items: readonly Item[], random: Random): Item[] {
  if (items.length <= MAX_EVALUATED) return [...items];
  const others = indices(MAX_EVALUATED - 1).map(() => items[random.integer(items.length)]);
  return [items[0], ...others];
}

/**
 * How far each of at least one formula in the user's units is from the scaled one. `forgiven` is a
 * share of its terms.
 */
export function physicalMisses(
  formulas: readonly PublishedFormula[],
  rows: ScaledRows,
  forgiven: number = 0,
): number[] {
  const polynomials = formulas.map((formula) => fromPublished(formula, rows.X.cols));
  const physical = formulas.map((formula) => fromPublished(formula.physical, rows.X.cols));
  return physicalFormMisses(polynomials, physical, rows, forgiven);
}

export function checkPhysicalForms(formulas: readonly PublishedFormula[], rows: ScaledRows): Check[] {
  if (formulas.length === 0) return [];
  const spot = counted(Math.min(rows.X.rows, SPOT_ROWS), 'row');
  return [
    checkAtMost(
      'Formulas in your units',
      maximum(physicalMisses(formulas, rows)),
      1e-6,
      `How far the formulas in the table's units differ from the scaled ones, at ${spot} and between them.`,
      'Their terms cancel, as when a column varies little about a large value. Use the scaled formulas with center and width.',
    ),
  ];
}

export function checkTermFaults(faults: number): Check {
  return checkAtMost(
    'Every term accounted for',
    faults,
    0,
    'Each multiple of an independent term, up to the highest degree, must be independent or lead one relation. So many are not.',
    'A relation is missing or misplaced. Try another method.',
  );
}

/** The other checks can evaluate the terms only if this one passes. */
export function checkTerms(fields: RelationSearchFields, extent: SearchExtent): Check {
  const areValid = fields.orderIdeal.every(isTerm) && fields.relations.every(hasValidTerms);
  return checkTermFaults(areValid ? countTermFaults(fields, fields.width.length, extent) : 1);
}

/** The relative misses of some stated residuals, and of the defect. */
export function searchMisses(
  { relations, orderIdeal, defect }: RelationSearchFields,
  U: Dense,
  random: Random,
): number[] {
  const sample = sampleToEvaluate(relations, random);
  const polynomials = sample.map((relation) => fromPublished(relation, U.cols));
  const stated = sample.map(({ residual }) => residual);
  const misses = residualMisses(polynomials, stated, U);
  if (defect === null) return misses;
  const monics = relations.map((relation) =>
    monic({ borderTerm: relation.borderTerm, polynomial: fromPublished(relation, U.cols) }),
  );
  if (!monics.every((relation) => relation !== undefined)) return [...misses, 1];
  return [...misses, ...defectMisses({ ideal: orderIdeal, relations: monics }, defect)];
}
