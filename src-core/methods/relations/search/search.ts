/** Runs the search that the options name. */
import type { Method, Options } from '../../../analyses/tests/find-relations/options';
import { requireBelowRootOfRows } from '../../../analyses/tests/shared/relations/options';
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import type { Matrix } from '../../../linalg/types';
import { maxAbs, sum } from '../../../linalg/vector';
import { readOrderIdeal, termText } from '../../../numerics/multivariate/order-ideal';
import { scaled, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { readPolynomial } from '../../../values/polynomials';
import type { Data } from '../evidence';
import { distinctRows } from '../samples';
import { searchByDegree } from './avi';
import { basisOver } from './chosen-terms';
import { ROUNDING } from './columns';
import type { Found } from './found';
import { searchTermByTerm } from './term-by-term';

function overChosenTerms(rows: Matrix, { X, U, names }: Data): Found {
  const ideal = readOrderIdeal(rows, names, 'options');
  const points = distinctRows(X);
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

/** Each with coefficients of 1-norm 1. */
export function readGenerators({ generators }: Options, names: string[]): Multivariate[] | undefined {
  return generators?.map((given, k) => {
    const f = readPolynomial(given, names, `options.generators.${k}`);
    if (f.terms.length === 0) refuseOption(`generators.${k}`, `Generator ${k + 1} is zero.`);
    return scaled(f, 1 / sum(f.terms.map(({ coefficient }) => complex.abs(coefficient))));
  });
}

export function search(method: Method, data: Data, options: Options, context: Context): Found {
  const { U, width, names } = data;
  const { tolerance = 0, orderIdeal, strict, maxDegree, prune } = options;
  if (orderIdeal) return overChosenTerms(orderIdeal, data);
  if (method === 'abm' || method === 'avi') requireBelowRootOfRows(tolerance, U.rows);
  if (method === 'avi') {
    if (!('data' in U) || maxAbs(U.data) > 1 + ROUNDING)
      refuseOption('scale', 'The method avi needs real values within [-1, 1] after scaling. Scale them, or use abm.');
    const tau =
      options.pivotTolerance ??
      Math.max(Math.min(0.001, tolerance / 10), Math.sqrt(Number.EPSILON) * Number(tolerance === 0));
    return searchByDegree(U, tolerance, tau, maxDegree ?? Infinity, context);
  }
  const noise = options.noise?.map((accuracy, k) => accuracy / width[k]);
  const generators = readGenerators(options, names);
  const bound = method === 'bm' || method === 'nbm' ? 0 : tolerance;
  const found = searchTermByTerm(U, { method, tolerance: bound, strict, maxDegree, noise, prune, generators }, context);
  if (found.ideal.length === 0 && !generators)
    refuseOption('tolerance', 'At this tolerance even the constant 1 counts as zero. Lower it.');
  return found;
}
