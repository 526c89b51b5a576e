/**
 * A(x) = A0 + Σ xⱼAⱼ in real sparse form. A Hermitian P + iQ becomes [P -Q; Q P], which has every
 * eigenvalue twice, so one real solver serves both.
 */
import { refuseModel } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import { symmetricEigenvalues } from '../../../linalg/eigen';
import { diagonal, scaleSides, zeros } from '../../../linalg/matrix';
import { combination, isZero, sparseCombination } from '../../../linalg/operations';
import * as sparse from '../../../linalg/sparse/matrix';
import { isComplex, type AnyMatrix, type Matrix, type SparseMatrix } from '../../../linalg/types';
import type { AffineFamilyModel } from '../../../models/affine-family';

/**
 * The basis is dependent when its Gram matrix, with unit diagonal, has an eigenvalue below this.
 */
const MIN_GRAM_EIGENVALUE = 1e-12;

export interface RealFamily {
  A0: SparseMatrix;
  basis: SparseMatrix[];
  /** How often each eigenvalue occurs in the real form: 2 for a complex family, otherwise 1. */
  copies: number;
  /** Bᵢⱼ = Re tr(Aᵢ'Aⱼ). */
  gram: Matrix;
  /** The entries that any term has. */
  pattern: SparseMatrix;
  /** Where the entries of A0, and of each basis matrix, lie in the pattern. */
  places: Int32Array[];
}

/** tr(A'B). */
function innerProduct(A: SparseMatrix, B: SparseMatrix): number {
  let total = 0;
  for (let j = 0; j < A.cols; j++) {
    const end = B.columnStarts[j + 1];
    let q = B.columnStarts[j];
    for (let p = A.columnStarts[j]; p < A.columnStarts[j + 1]; p++) {
      while (q < end && B.rowIndices[q] < A.rowIndices[p]) q++;
      if (q < end && B.rowIndices[q] === A.rowIndices[p]) total += A.values[p] * B.values[q];
    }
  }
  return total;
}

function placesIn(pattern: SparseMatrix, A: SparseMatrix): Int32Array {
  const places = new Int32Array(A.values.length);
  for (let j = 0; j < A.cols; j++) {
    let q = pattern.columnStarts[j];
    for (let p = A.columnStarts[j]; p < A.columnStarts[j + 1]; p++) {
      while (pattern.rowIndices[q] < A.rowIndices[p]) q++;
      places[p] = q;
    }
  }
  return places;
}

function realForm(A: AnyMatrix, isDoubled: boolean): SparseMatrix {
  const P = sparse.realPart(A);
  if (!isDoubled) return sparse.from(P);
  const Q = sparse.imaginaryPart(A);
  return sparse.fromBlocks([
    [P, combination([-1, Q])],
    [Q, P],
  ]);
}

function gramMatrix(basis: SparseMatrix[], copies: number): Matrix {
  const count = basis.length;
  const gram = zeros(count);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) {
      const product = innerProduct(basis[i], basis[j]) / copies;
      gram.data[i + j * count] = product;
      gram.data[j + i * count] = product;
    }
  }
  return gram;
}

function isIndependent(gram: Matrix): boolean {
  const scales = diagonal(gram).map((value) => 1 / Math.sqrt(value));
  if (!scales.every(Number.isFinite)) return false;
  return symmetricEigenvalues(scaleSides(scales, gram, scales))[0] >= MIN_GRAM_EIGENVALUE;
}

/** It is kept with the model. A basis that is linearly dependent is refused. */
export const realFamilyOf = keptWith((model: AffineFamilyModel): RealFamily => {
  const given = [model.A0 ?? sparse.empty(model.basis[0].rows), ...model.basis];
  const isDoubled = given.some((A) => isComplex(A) && !isZero(sparse.imaginaryPart(A)));
  const copies = isDoubled ? 2 : 1;
  const terms = given.map((A) => realForm(A, isDoubled));
  const [A0, ...basis] = terms;
  const gram = gramMatrix(basis, copies);
  if (!isIndependent(gram)) {
    refuseModel(
      'basis',
      'The basis is linearly dependent: one of its matrices is zero or a combination of the others. Remove it.',
    );
  }
  const pattern = sparseCombination(...terms.map((A): [number, SparseMatrix] => [1, A]));
  return { A0, basis, copies, gram, pattern, places: terms.map((A) => placesIn(pattern, A)) };
});

/** sign × A(x). */
export function matrixAt({ A0, basis, pattern, places }: RealFamily, x: Float64Array, sign: number = 1): SparseMatrix {
  const values = new Float64Array(pattern.values.length);
  const coefficients = [1, ...x];
  for (const [term, A] of [A0, ...basis].entries()) {
    const factor = sign * coefficients[term];
    const own = places[term];
    for (let at = 0; at < own.length; at++) values[own[at]] += factor * A.values[at];
  }
  return { ...pattern, values };
}
