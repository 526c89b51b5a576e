/** What a study asks of an update. It is set up once, for the run and its checks. */
import { boundsOf, type UpdateOptions } from '../../../analyses/tests/update-model/options';
import { parametersOf, type Parameter } from '../../../analyses/tests/update-model/parameters';
import { refuseModel } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import { diagonalOf } from '../../../linalg/operations';
import { MatrixFamily, sparseCholesky } from '../../../linalg/sparse/factor';
import { forEachEntry } from '../../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../../linalg/types';
import { maxAbs } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import type { Model } from '../../../models/model';
import type { SecondOrderModel } from '../../../models/second-order';
import { requireSymmetricStructure } from '../structure';
import { measurementsOf, type Measured } from './measurements';
import { namedParameters } from './named';

export interface UpdateProblem extends Measured {
  model: SecondOrderModel;
  named: Parameter[];
  /** The matrices Kⱼ. */
  parts: SparseMatrix[];
  /** Of M, K and the Kⱼ, in this order. */
  family: MatrixFamily;
  lower: Float64Array;
  upper: Float64Array;
  start: Float64Array;
  /** The size of each parameter that changes its part of K by about 100 %. */
  scales: Float64Array;
}

/** The size of a parameter at which it changes some entry of K by as much as K's diagonal holds there. */
function scaleOf({ matrix, isRelative }: Parameter, diagonal: Float64Array): number {
  if (isRelative) return 1;
  let most = 0;
  forEachEntry(matrix, (i, j, value) => {
    const size = Math.sqrt(Math.abs(diagonal[i] * diagonal[j])) || maxAbs(diagonal) || 1;
    most = Math.max(most, Math.abs(value) / size);
  });
  return 1 / (most || 1);
}

export const problemOf = keptWith((options: UpdateOptions, given: Model): UpdateProblem => {
  const model = convertModel(given, ['second-order']);
  requireSymmetricStructure(model);
  (sparseCholesky(model.M) ?? refuseModel('M', 'M is not positive definite: every coordinate needs mass.')).release();
  const named = parametersOf(model, options, namedParameters(given, options.named ?? []));
  const parts = named.map(({ matrix }) => matrix);
  const diagonal = diagonalOf(model.K);
  return {
    model,
    named,
    parts,
    family: new MatrixFamily([model.M, model.K, ...parts]),
    ...boundsOf(options, parts.length),
    ...measurementsOf(model, options, parts.length),
    scales: Float64Array.from(named, (parameter) => scaleOf(parameter, diagonal)),
  };
});
