/** The two sides of Ax = b, as a study gives them. */
import { refuseModel } from '../../base/errors';
import { keptWith } from '../../base/lazy';
import { applyToVector } from '../../linalg/operations';
import * as sparse from '../../linalg/sparse/matrix';
import { isComplex, type SparseMatrix } from '../../linalg/types';
import { addScaledInPlace, norm } from '../../linalg/vector';
import { requireSquare } from '../../models/kind';
import type { ModelOfKind } from '../../models/model';
import { sample, type Profile } from '../../models/structured/fields';
import { gridMatrix, sampleOnGrid } from '../../models/structured/grid';
import { cyclicMatrix, cyclicOf } from '../../models/structured/periodic';
import { ringTimes } from './rings';

export type LinearSystemModel = ModelOfKind<'matrix' | 'grid' | 'periodic'>;

export const ringOfModel = keptWith(cyclicOf);

export const matrixOfModel = keptWith((model: LinearSystemModel): SparseMatrix => {
  if (model.kind === 'grid') return gridMatrix(model);
  if (model.kind === 'periodic') return cyclicMatrix(ringOfModel(model));
  requireSquare('A', model.A);
  if (isComplex(model.A)) refuseModel('A', 'A must be real.');
  return sparse.from(sparse.realPart(model.A));
});

/** Sampled once for each request's settings, for the run and its checks. */
export const rightSideOf = keptWith(({ b }: { b: Profile }, model: LinearSystemModel): Float64Array => {
  if (model.kind === 'grid') return sampleOnGrid(b, model.size, 'options.b');
  const n = model.kind === 'periodic' ? ringOfModel(model).a.length : model.A.rows;
  return sample(b, n, 'options.b');
});

/** |b - Ax| / |b|. */
export function relativeResidual(model: LinearSystemModel, x: Float64Array, b: Float64Array): number {
  if (x.length !== b.length) return Infinity;
  const r = model.kind === 'periodic' ? ringTimes(ringOfModel(model), x) : applyToVector(matrixOfModel(model), x);
  addScaledInPlace(r, -1, b);
  return norm(r) / (norm(b) || 1);
}
