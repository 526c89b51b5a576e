import * as z from 'zod';
import { refuseModel } from '../base/errors';
import { counted } from '../base/format';
import { sizeText } from '../linalg/types';
import { anyDenseMatrix } from '../values/schemas';
import { defineKind, type ModelOf } from './kind';

export const matrixFamily = defineKind({
  kind: 'matrix-family',
  title: 'Family of matrices',
  description: 'Square matrices of one order that nearly share their eigenvectors',
  group: 'special',
  fields: {
    matrices: z.array(anyDenseMatrix()).min(1).meta({ label: 'Matrices', help: 'Real or complex, all of one order.' }),
  },
  template: {
    matrices: [
      [
        [2, 1],
        [0.01, 3],
      ],
      [
        [1, -2],
        [0, -1],
      ],
    ],
  },
  validate({ matrices }) {
    matrices.forEach((A, k) => {
      const reject = (cause: string): never =>
        refuseModel(`matrices.${k}`, `Matrix ${k + 1} ${cause}, but its size is ${sizeText(A)}.`);
      if (A.rows !== A.cols || A.rows === 0) reject('must be square and not empty');
      if (A.rows !== matrices[0].rows) reject(`must be of the same size as the first, ${sizeText(matrices[0])}`);
    });
  },
  summarize: ({ matrices }) => `${counted(matrices.length, 'matrix', 'matrices')} of order ${matrices[0].rows}`,
});

export type MatrixFamilyModel = ModelOf<typeof matrixFamily>;
