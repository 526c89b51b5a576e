import type { Dense } from '../../../linalg/complex-matrix';
import { maximum } from '../../../linalg/vector';
import { residualBound } from '../../../methods/relations/search/search';
import { completeRows } from '../../../methods/relations/table/rows';
import { sizesBeforeCancelling } from '../../../methods/relations/verification/formulas';
import { leastRelationResidual, MAX_FACTORING_WORK } from '../../../methods/relations/verification/terms';
import { monomial, productOf, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { formulaNames, fromPublished } from '../../../values/polynomials';
import { checkAtMost, type Check } from '../../analysis';
import { checkStated } from '../../shared/relations/checks';
import { checkPhysicalForms, checkTerms, scaleAsPublished, searchMisses } from '../shared/relations/checks';
import { readGenerators, type FindRelationsRequest } from './options';
import type { FindRelationsFields } from './results';

/** The share of its terms' size within which a relation counts as exact. */
const EXACT = 1e-10;

function checkResiduals({ relations }: FindRelationsFields, U: Dense, tolerance: number | undefined): Check[] {
  const laws = relations.filter(({ forced }) => !forced);
  if (tolerance === undefined || laws.length === 0) return [];
  const polynomials = laws.map((law) => fromPublished(law, U.cols));
  const sizes = sizesBeforeCancelling(polynomials, U);
  const shares = laws.map(({ residual }, j) => {
    const allowed = Math.max(tolerance, EXACT * sizes[j] * Math.sqrt(U.rows));
    return residual === 0 ? 0 : residual / allowed;
  });
  return [
    checkAtMost(
      'Residuals',
      maximum(shares),
      1 + 1e-6,
      'The largest residual of a relation that is not forced, evaluated on the rows, over the tolerance or else rounding.',
      'Pruning, the repairs of avi, or terms of very unlike size have raised it: judge each relation by its own residual.',
    ),
  ];
}

/**
 * No law may hide among the independent terms. The bound is the tolerance on a relation of unit
 * norm, or on a monic one.
 */
function checkIndependence(
  { method, orderIdeal, orderIdealGenerators }: FindRelationsFields,
  U: Dense,
  tolerance: number | undefined,
  generators: Multivariate[] | undefined,
): Check[] {
  const isAffordable = U.rows * orderIdeal.length ** 2 <= MAX_FACTORING_WORK;
  if (!tolerance || method === 'avi' || orderIdeal.length === 0 || !isAffordable) return [];
  const products = orderIdeal.map((term, k) =>
    generators ? productOf(monomial(term), generators[orderIdealGenerators![k]]) : monomial(term),
  );
  return [
    checkAtMost(
      'No law overlooked',
      tolerance / leastRelationResidual(products, U, method === 'abm' ? 'unit' : 'monic'),
      1 + 1e-3,
      'The tolerance over the least residual that a relation among the independent terms can have.',
      'Those terms obey a law too. Scale the columns, or change the tolerance slightly.',
    ),
  ];
}

export function check(fields: FindRelationsFields, { model, options, context }: FindRelationsRequest): Check[] {
  const generators = readGenerators(options, formulaNames(model.variables));
  const maxDegree = options.orderIdeal ? undefined : options.maxDegree;
  const terms = checkTerms(fields, { maxDegree, generators });
  if (terms.verdict === 'warn') return [terms];
  const tolerance = residualBound(fields.method, options.tolerance);
  const rows = scaleAsPublished(fields, completeRows(model).X);
  return [
    ...checkResiduals(fields, rows.U, tolerance),
    ...checkPhysicalForms(fields.relations, rows),
    terms,
    ...checkIndependence(fields, rows.U, tolerance, generators),
    ...checkStated(searchMisses(fields, rows.U, context.random), 'residuals and the defect'),
  ];
}
