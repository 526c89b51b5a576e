/** The two sides of Ax = b, as a study gives them. Each is made once, for the run and its checks. */
import { refuseModel } from '../../base/errors';
import { keptWith } from '../../base/lazy';
import { from, realPart } from '../../linalg/sparse/matrix';
import { isComplex, type SparseMatrix } from '../../linalg/types';
import { requireSquare } from '../../models/kind';
import type { ModelOfKind } from '../../models/model';
import { sample } from '../../models/structured/fields';
import { gridMatrix, sampleOnGrid } from '../../models/structured/grid';
import { cyclicMatrix, cyclicOf } from '../../models/structured/periodic';

export type LinearModel = ModelOfKind<'matrix' | 'grid' | 'periodic'>;
export type RightSideOption = { b: Parameters<typeof sample>[0] };

export const ringOfModel = keptWith(cyclicOf);

export const matrixOfModel = keptWith((model: LinearModel): SparseMatrix => {
  if (model.kind === 'grid') return gridMatrix(model);
  if (model.kind === 'periodic') return cyclicMatrix(ringOfModel(model));
  requireSquare('A', model.A);
  return isComplex(model.A) ? refuseModel('A', 'A must be real.') : from(realPart(model.A));
});

export const rightSideOf = keptWith(({ b }: RightSideOption, model: LinearModel): Float64Array => {
  if (model.kind === 'grid') return sampleOnGrid(b, model.size, 'options.b');
  return sample(b, model.kind === 'periodic' ? ringOfModel(model).a.length : model.A.rows, 'options.b');
});
