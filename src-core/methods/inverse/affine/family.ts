/**
 * A(x) = A0 + Σ xⱼAⱼ in real sparse form. A Hermitian P + iQ becomes [P -Q; Q P], which has every eigenvalue twice, so
 * one real solver serves both; `copies` says how often a level occurs.
 */
import { refuseModel } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import { symmetricEigenvalues } from '../../../linalg/eigen';
import { diagonal, scaleSides, zeros } from '../../../linalg/matrix';
import { combination, isZero, sparseCombination } from '../../../linalg/operations';
import * as sparse from '../../../linalg/sparse/matrix';
import { isComplex, type AnyMatrix, type Matrix, type SparseMatrix } from '../../../linalg/types';
import type { AffineFamilyModel } from '../../../models/affine-family';

/** The basis is dependent when its Gram matrix, with unit diagonal, has an eigenvalue below this. */
const DEPENDENT = 1e-12;

export interface Family {
  A0: SparseMatrix;
  basis: SparseMatrix[];
  copies: number;
  /** Bᵢⱼ = Re tr(Aᵢ'Aⱼ). */
  gram: Matrix;
  /** The entries that any term has, and where those of A0 and of each basis matrix lie among them. */
  pattern: SparseMatrix;
  places: Int32Array[];
}

function innerProduct(A: SparseMatrix, B: SparseMatrix): number {
  let total = 0;
  for (let j = 0; j < A.cols; j++) {
    let q = B.columnStarts[j];
    for (let p = A.columnStarts[j], end = B.columnStarts[j + 1]; p < A.columnStarts[j + 1]; p++) {
      while (q < end && B.rowIndices[q] < A.rowIndices[p]) q++;
      if (q < end && B.rowIndices[q] === A.rowIndices[p]) total += A.values[p] * B.values[q];
    }
  }
  return total;
}

function placesIn(pattern: SparseMatrix, A: SparseMatrix): Int32Array {
  const places = new Int32Array(A.values.length);
  for (let j = 0; j < A.cols; j++)
    for (let p = A.columnStarts[j], q = pattern.columnStarts[j]; p < A.columnStarts[j + 1]; p++) {
      while (pattern.rowIndices[q] < A.rowIndices[p]) q++;
      places[p] = q;
    }
  return places;
}

export const familyOf = keptWith((model: AffineFamilyModel): Family => {
  const given = [model.A0 ?? sparse.empty(model.basis[0].rows), ...model.basis];
  const copies = given.every((A) => !isComplex(A) || isZero(sparse.imaginaryPart(A))) ? 1 : 2;
  const [A0, ...basis] = given.map((A: AnyMatrix) => {
    const P = sparse.realPart(A);
    if (copies === 1) return sparse.from(P);
    const Q = sparse.imaginaryPart(A);
    return sparse.fromBlocks([
      [P, combination([-1, Q])],
      [Q, P],
    ]);
  });
  const gram = zeros(basis.length);
  basis.forEach((A, i) => {
    for (let j = 0; j <= i; j++)
      gram.data[i + j * gram.rows] = gram.data[j + i * gram.rows] = innerProduct(A, basis[j]) / copies;
  });
  const scales = diagonal(gram).map((value) => 1 / Math.sqrt(value));
  if (!scales.every(Number.isFinite) || symmetricEigenvalues(scaleSides(scales, gram, scales))[0] < DEPENDENT)
    refuseModel(
      'basis',
      'The basis is linearly dependent: one of its matrices is zero or a combination of the others. Remove it.',
    );
  const pattern = sparseCombination(...[A0, ...basis].map((A): [number, SparseMatrix] => [1, A]));
  return { A0, basis, copies, gram, pattern, places: [A0, ...basis].map((A) => placesIn(pattern, A)) };
});

export function matrixAt({ A0, basis, pattern, places }: Family, x: Float64Array, sign: number = 1): SparseMatrix {
  const values = new Float64Array(pattern.values.length);
  [A0, ...basis].forEach((A, term) => {
    const factor = sign * (term ? x[term - 1] : 1);
    const own = places[term];
    for (let at = 0; at < own.length; at++) values[own[at]] += factor * A.values[at];
  });
  return { ...pattern, values };
}
