import * as z from 'zod';
import { refuseModel } from '../base/errors';
import { counted } from '../base/format';
import { combination, isSymmetric, normOf, transposed } from '../linalg/operations';
import { imaginaryPart, realPart } from '../linalg/sparse/matrix';
import { isComplex, type AnyMatrix } from '../linalg/types';
import { valueSchema } from '../values/schemas';
import { readStructuredMatrix } from '../values/structured-matrix';
import { defineKind, requireSize, requireSquare, type ModelOf } from './kind';

function isHermitian(A: AnyMatrix): boolean {
  const re = realPart(A);
  if (!isComplex(A)) return isSymmetric(re);
  const im = imaginaryPart(A);
  const defects = [combination([1, re], [-1, transposed(re)]), combination([1, im], [1, transposed(im)])];
  return Math.hypot(...defects.map(normOf)) <= 1e-12 * Math.hypot(normOf(re), normOf(im));
}

export const affineFamily = defineKind({
  kind: 'affine-family',
  title: 'Matrix with unknown coefficients',
  description: 'A(x) = A0 + x1 A1 + x2 A2 + …, symmetric or Hermitian',
  group: 'special',
  fields: {
    A0: valueSchema('matrix', readStructuredMatrix).optional().meta({ label: 'A0', help: 'The fixed part.' }),
    basis: z
      .array(valueSchema('matrix', readStructuredMatrix))
      .min(1)
      .meta({ label: 'Basis', help: 'A matrix for each unknown coefficient.' }),
  },
  template: {
    A0: [
      [0, 1],
      [1, 0],
    ],
    basis: [
      [
        [1, 0],
        [0, 0],
      ],
      [
        [0, 0],
        [0, 1],
      ],
    ],
  },
  validate({ A0, basis }) {
    const named = basis.map((A, j): [string, AnyMatrix] => [`basis.${j}`, A]);
    if (A0) named.push(['A0', A0]);
    for (const [name, A] of named) {
      requireSquare(name, A);
      requireSize(name, A, basis[0], 'to match the first matrix of the basis');
      if (!isHermitian(A)) refuseModel(name, `${name} is not symmetric (or, if complex, Hermitian).`);
    }
  },
  summarize: ({ basis }) => `order ${basis[0].rows}, ${counted(basis.length, 'parameter')}`,
});

export type AffineFamilyModel = ModelOf<typeof affineFamily>;
