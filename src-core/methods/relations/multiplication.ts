/** The matrices of multiplying by each variable modulo a border prebasis (Limbeck, Section 5.1). */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { ComplexMatrix } from '../../linalg/types';
import { maximum } from '../../linalg/vector';
import type { Prebasis } from '../../models/border-basis';
import { exponentKey } from '../../numerics/multivariate/polynomial';

/** The relations must be monic. */
export function multiplicationMatrices({ ideal, relations }: Prebasis): ComplexMatrix[] {
  const places = new Map(ideal.map((term, i) => [exponentKey(term), i]));
  const byTerm = new Map(relations.map(({ borderTerm, polynomial }) => [exponentKey(borderTerm), polynomial]));
  return ideal[0].map((_, k) => {
    const A = complexMatrix.zeros(ideal.length);
    ideal.forEach((term, j) => {
      const key = exponentKey(term.with(k, term[k] + 1));
      if (places.has(key)) return complexMatrix.setEntry(A, places.get(key)!, j, complex.of(1));
      for (const { exponents, coefficient } of byTerm.get(key)!.terms) {
        const i = places.get(exponentKey(exponents));
        if (i !== undefined) complexMatrix.setEntry(A, i, j, complex.scale(coefficient, -1));
      }
    });
    return A;
  });
}

export const largestColumn = (A: ComplexMatrix): number => maximum(complexMatrix.columnNorms(A));

/** The largest column of any commutator: 0 for an exact basis. */
export function defectOf(A: readonly ComplexMatrix[]): number {
  const { multiply, subtract } = complexMatrix;
  const gaps = A.flatMap((a, i) => A.slice(0, i).map((b) => largestColumn(subtract(multiply(a, b), multiply(b, a)))));
  return gaps.reduce((most, gap) => Math.max(most, gap), 0);
}
