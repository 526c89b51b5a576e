/** The matrices of multiplying by each variable modulo a border prebasis (Limbeck, Section 5.1). */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { ComplexMatrix } from '../../linalg/types';
import { maximum } from '../../linalg/vector';
import type { Prebasis } from '../../models/border-basis';
import { exponentKey, type Exponents } from '../../numerics/multivariate/polynomial';

/**
 * Column j of matrix k writes x_k times the order ideal's term j in those terms. The relations must
 * be monic, with one for each border term.
 */
export function multiplicationMatrices({ ideal, relations }: Prebasis): ComplexMatrix[] {
  const places = new Map(ideal.map((term, i) => [exponentKey(term), i]));
  const byBorderTerm = new Map(relations.map(({ borderTerm, polynomial }) => [exponentKey(borderTerm), polynomial]));

  function setColumn(A: ComplexMatrix, j: number, product: Exponents): void {
    const key = exponentKey(product);
    if (places.has(key)) {
      complexMatrix.setEntry(A, places.get(key)!, j, complex.of(1));
      return;
    }
    for (const { exponents, coefficient } of byBorderTerm.get(key)!.terms) {
      const i = places.get(exponentKey(exponents));
      if (i !== undefined) complexMatrix.setEntry(A, i, j, complex.scale(coefficient, -1));
    }
  }

  return ideal[0].map((_, k) => {
    const A = complexMatrix.zeros(ideal.length);
    ideal.forEach((term, j) => setColumn(A, j, term.with(k, term[k] + 1)));
    return A;
  });
}

export const largestColumnNorm = (A: ComplexMatrix): number => maximum(complexMatrix.columnNorms(A));

/**
 * The defect of a prebasis: the largest column of any commutator of its matrices. It is 0 for an
 * exact basis.
 */
export function commutatorDefect(matrices: readonly ComplexMatrix[]): number {
  let defect = 0;
  for (const [i, A] of matrices.entries()) {
    for (const B of matrices.slice(0, i)) {
      const commutator = complexMatrix.subtract(complexMatrix.multiply(A, B), complexMatrix.multiply(B, A));
      defect = Math.max(defect, largestColumnNorm(commutator));
    }
  }
  return defect;
}
