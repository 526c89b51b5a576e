/** What verifying a decomposition costs: each second row times the test alone, as a ratio to the whole call before it. */
import { createRandom } from '../../src-core/base/random';
import * as complexMatrix from '../../src-core/linalg/complex-matrix';
import {
  eigen,
  eigenvalues,
  generalizedEigen,
  symmetricEigen,
  symmetricEigenvalues,
} from '../../src-core/linalg/eigen';
import { symmetricPart } from '../../src-core/linalg/matrix';
import { qzForms } from '../../src-core/linalg/qz';
import { randomMatrix } from '../../src-core/linalg/random-matrix';
import { deflatingSubspace, realSchur } from '../../src-core/linalg/schur';
import { complexSvd, singularValues, svd } from '../../src-core/linalg/svd';
import { areEigenvalues, isEigensystem } from '../../src-core/linalg/verify/eigen';
import { areGeneralizedEigenvalues, isGeneralizedEigensystem } from '../../src-core/linalg/verify/pencil';
import { isQZForm, isSchurForm } from '../../src-core/linalg/verify/schur';
import { areSingularValues, isSvd } from '../../src-core/linalg/verify/svd';
import { areSymmetricEigenvalues, isSymmetricEigensystem } from '../../src-core/linalg/verify/symmetric';
import type { Row } from './harness/row';

const ORDER = 500;
const general = (random) => [randomMatrix(random, ORDER)];
const symmetric = (random) => [symmetricPart(randomMatrix(random, ORDER))];
const pencil = (random) => [randomMatrix(random, ORDER), randomMatrix(random, ORDER)];
const complex = (random) => [complexMatrix.fromParts(...pencil(random))];

function pair(name: string, make, decompose, isRight, answerOf = decompose): Row[] {
  return [
    {
      name: `${name}, order ${ORDER}`,
      prepare() {
        const matrices = make(createRandom());
        return { run: () => decompose(...matrices), error: () => 0 };
      },
    },
    {
      name: `${name}: the test alone`,
      prepare() {
        const matrices = make(createRandom());
        const answer = answerOf(...matrices);
        return { run: () => isRight(...matrices, answer), error: (passed) => Number(!passed) };
      },
      peer: { row: `${name}, order ${ORDER}` },
      target: { ratio: 0.05, error: 0 },
    },
  ];
}

export const rows: Row[] = [
  pair('singular values', general, singularValues, areSingularValues),
  pair('SVD', general, svd, isSvd),
  pair('complex SVD', complex, complexSvd, isSvd),
  pair('symmetric values', symmetric, symmetricEigenvalues, areSymmetricEigenvalues),
  pair('symmetric vectors', symmetric, symmetricEigen, isSymmetricEigensystem),
  pair('eigenvalues', general, eigenvalues, areEigenvalues),
  pair('eigenvectors', general, eigen, isEigensystem),
  pair('Schur form', general, realSchur, isSchurForm),
  pair('QZ values', pencil, generalizedEigen, areGeneralizedEigenvalues),
  pair('QZ vectors', pencil, (A, B) => generalizedEigen(A, B, true), isGeneralizedEigensystem),
  pair(
    'ordered QZ form',
    pencil,
    (A, B) => deflatingSubspace(A, B, ({ re }) => re < 0),
    // It is tested before and after the reordering.
    (A, B, form) => isQZForm(A, B, form) && isQZForm(A, B, form),
    (A, B) => qzForms(A, B).next().value,
  ),
].flat();
