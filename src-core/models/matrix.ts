import { isComplex, isSparse, sizeText } from '../linalg/types';
import { anyMatrix } from '../values/schemas';
import { defineKind, requireReal, requireSquare, type Fields } from './kind';
import type { StateSpaceModel } from './state-space';

const fields = { A: anyMatrix().meta({ label: 'A', help: 'The matrix.' }) };

export type MatrixModel = { kind: 'matrix' } & Fields<typeof fields>;

/** x' = Ax. */
function toStateSpace({ A }: MatrixModel): StateSpaceModel {
  requireSquare('A', A);
  return { kind: 'state-space', A: requireReal('A', A) };
}

export const matrix = defineKind({
  kind: 'matrix',
  title: 'Matrix',
  description: 'One matrix, dense or sparse',
  group: 'special',
  fields,
  template: {
    A: [
      [2, -1],
      [-1, 2],
    ],
  },
  validate() {},
  summarize: ({ A }) => `${sizeText(A)}${isComplex(A) ? ', complex' : ''}${isSparse(A) ? ', sparse' : ''}`,
  conversions: [{ to: 'state-space', carries: ['A'], convert: toStateSpace }],
  importRoles: { required: ['A'], optional: [] },
});
