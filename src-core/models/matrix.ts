import { isComplex, isSparse, sizeText } from '../linalg/types';
import { anyMatrix } from '../values/schemas';
import { defineKind, type ModelOf } from './kind';

export const matrix = defineKind({
  kind: 'matrix',
  title: 'Matrix',
  description: 'One matrix, dense or sparse',
  fields: { A: anyMatrix().meta({ label: 'A', help: 'The matrix.' }) },
  template: {
    A: [
      [2, -1],
      [-1, 2],
    ],
  },
  validate() {},
  summarize: ({ A }) => `${sizeText(A)}${isComplex(A) ? ', complex' : ''}${isSparse(A) ? ', sparse' : ''}`,
});

export type MatrixModel = ModelOf<typeof matrix>;
