/** The search for the relations in a table, by any of the five methods. */
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import type { Matrix } from '../../../linalg/types';
import { maxAbs } from '../../../linalg/vector';
import { readOrderIdeal, termText } from '../../../numerics/multivariate/order-ideal';
import type { Multivariate } from '../../../numerics/multivariate/polynomial';
import { countDistinctRows } from '../table/rows';
import type { ScaledTable } from '../table/scaling';
import { searchByAvi } from './avi';
import { basisOver } from './chosen-terms';
import { RESIDUAL_ROUNDING } from './columns';
import { refuseVanishingConstant, requireBelowRootOfRows, type FoundRelations } from './relations';
import { searchTermByTerm } from './term-by-term';

export const RELATION_METHODS = ['abm', 'bb-abm', 'nbm', 'avi', 'bm'] as const;
export type RelationMethod = (typeof RELATION_METHODS)[number];

/** Each is explained with the method that uses it. */
export interface RelationSearchSettings {
  method: RelationMethod;
  tolerance?: number;
  strict: boolean;
  maxDegree?: number;
  prune?: number;
  /** In the table's units. `nbm` needs it. */
  noise?: Float64Array;
  generators?: Multivariate[];
  /** For `bm`: the terms in which to write the relations, as rows of exponents. */
  orderIdeal?: Matrix;
  pivotTolerance?: number;
}

function relationsOverChosenTerms(rows: Matrix, { X, U, names }: ScaledTable): FoundRelations {
  const ideal = readOrderIdeal(rows, names, 'options');
  const points = countDistinctRows(X);
  if (ideal.length !== points)
    refuseOption(
      'orderIdeal',
      `The order ideal has ${counted(ideal.length, 'term')}, but needs one for each of the ${counted(points, 'distinct point')}.`,
    );
  const { relations, distances } = basisOver(ideal, U, (term) =>
    refuseOption(
      'orderIdeal',
      `The order ideal is dependent on these points: ${termText(term, names)} is a combination of the terms before it.`,
    ),
  );
  return {
    ideal,
    idealGenerators: ideal.map(() => 0),
    idealResiduals: distances,
    relations: relations.map((relation) => ({ ...relation, forced: false, generator: 0 })),
    complete: true,
  };
}

/** The bound on a law's residual; undefined for `nbm`, which judges row by row. */
export function residualBound(method: RelationMethod, tolerance?: number): number | undefined {
  if (method === 'nbm') return undefined;
  return method === 'bm' ? 0 : tolerance;
}

/** Refuses a tolerance at which the constant 1 vanishes, and rows that the method cannot take. */
export function searchRelations(
  table: ScaledTable,
  settings: RelationSearchSettings,
  context: Context,
): FoundRelations {
  const { U, width } = table;
  const { method, orderIdeal, tolerance: given = 0 } = settings;
  if (orderIdeal) return relationsOverChosenTerms(orderIdeal, table);
  const tolerance = residualBound(method, given) ?? 0;
  if (method === 'abm' || method === 'avi') requireBelowRootOfRows(tolerance, U.rows);
  if (method === 'avi') {
    if (!('data' in U) || maxAbs(U.data) > 1 + RESIDUAL_ROUNDING)
      refuseOption('scale', 'The method avi needs real values within [-1, 1] after scaling. Scale them, or use abm.');
    return searchByAvi(U, { ...settings, tolerance }, context);
  }
  const noise = settings.noise?.map((accuracy, k) => accuracy / width[k]);
  const found = searchTermByTerm(U, { ...settings, method, tolerance, noise }, context);
  if (found.ideal.length === 0 && !settings.generators) refuseVanishingConstant();
  return found;
}
