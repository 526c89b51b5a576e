/**
 * Whether a search has accounted for every term, and whether the terms that it calls independent
 * are so.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { complexQR } from '../../../linalg/qr';
import { singularValues } from '../../../linalg/svd';
import { indices, minimum, sum } from '../../../linalg/vector';
import { divisorsOf, multiplesOf } from '../../../numerics/multivariate/order-ideal';
import {
  constantExponents,
  totalDegrees,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { productKey } from '../search/relations';
import { tabulator } from '../table/tabulate';

/**
 * Rows × terms², up to which a check factors the terms' values. Beyond it that would cost as much
 * as the search.
 */
export const MAX_FACTORING_WORK = 3e6;

/** What a search says of its terms. Without generators, each generator's index is left out. */
interface TermAccount {
  orderIdeal: readonly Exponents[];
  orderIdealGenerators?: readonly number[];
  relations: readonly { borderTerm: Exponents; generator?: number; forced: boolean }[];
  complete: boolean;
}

export interface SearchExtent {
  maxDegree?: number;
  generators?: readonly Multivariate[];
}

/**
 * Each generator, and each multiple of an independent term, up to the highest degree, must be
 * independent or lead one relation. Counts those that do not, the terms that were not due, and the
 * wrong marks `forced` and `complete`.
 */
export function countTermFaults(
  { orderIdeal, orderIdealGenerators, relations, complete }: TermAccount,
  variableCount: number,
  { maxDegree = Infinity, generators }: SearchExtent,
): number {
  const generatorOf = (k: number): number => orderIdealGenerators?.[k] ?? 0;
  const degrees = generators ? totalDegrees(generators) : [0];
  const starts = degrees.map((_, generator) => ({ term: constantExponents(variableCount), generator }));
  const multiples = orderIdeal.flatMap((divisor, k) =>
    multiplesOf(divisor).map((term) => ({ term, generator: generatorOf(k) })),
  );
  const reached = [...starts, ...multiples];
  const due = reached.filter(({ term, generator }) => sum(term) + degrees[generator] <= maxDegree);

  const independent = new Set(orderIdeal.map((term, k) => productKey(term, generatorOf(k))));
  const leading = relations.map(({ borderTerm, generator = 0 }) => productKey(borderTerm, generator));
  const unsettled = new Set(due.map(({ term, generator }) => productKey(term, generator)));
  let strays = 0;
  for (const key of [...independent, ...leading]) {
    if (!unsettled.delete(key)) strays++;
  }
  // The relation of a product that other generators' products repeat is 0, and is left out.
  const missing = degrees.length > 1 ? 0 : unsettled.size;
  const wronglyForced = relations.filter(
    ({ forced, borderTerm, generator = 0 }) =>
      forced && divisorsOf(borderTerm).every((divisor) => independent.has(productKey(divisor, generator))),
  );
  const isComplete = due.length === reached.length;
  return strays + missing + wronglyForced.length + Number(complete !== isComplete);
}

/**
 * The least residual on the rows of a combination of the polynomials: of unit norm, or else monic
 * in its last one.
 */
export function leastRelationResidual(polynomials: readonly Multivariate[], U: Dense, kind: 'unit' | 'monic'): number {
  if (polynomials.length > U.rows) return 0;
  const { R } = complexQR(tabulator(polynomials)(U));
  if (kind === 'unit') return singularValues(R).at(-1)!;
  return minimum(indices(R.cols).map((j) => complex.abs(complexMatrix.entry(R, j, j))));
}
