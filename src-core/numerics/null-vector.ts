/**
 * Whether a point is an eigenvalue of a matrix polynomial P(s) = P₀ + sP₁ + ..., as far as rounding
 * can tell.
 */
import { createRandom } from '../base/random';
import * as complex from '../linalg/complex';
import * as complexMatrix from '../linalg/complex-matrix';
import { factorComplexLU } from '../linalg/lu';
import { add, identity, scale } from '../linalg/matrix';
import { mapEntries } from '../linalg/operations';
import { multiply } from '../linalg/product';
import { randomMatrix } from '../linalg/random-matrix';
import { complexSvd } from '../linalg/svd';
import { EPSILON, type Complex, type ComplexMatrix, type Matrix } from '../linalg/types';
import { allFinite, dot } from '../linalg/vector';

/** The coefficients of sI - A. */
export function characteristicMatrix(A: Matrix): Matrix[] {
  return [scale(A, -1), identity(A.rows)];
}

/** P(s), by Horner's rule. */
export function matrixPolynomialAt(coefficients: readonly Matrix[], s: Complex): ComplexMatrix {
  const [highest, ...lower] = coefficients.toReversed();
  let P = complexMatrix.from(highest);
  for (const coefficient of lower) P = complexMatrix.add(complexMatrix.scale(P, s), coefficient);
  return P;
}

/** Relative changes of the entries up to this size count as rounding. */
const ENTRY_ROUNDING = 8 * EPSILON;

/**
 * An x of length 1 with P(s)x = 0 for entries within rounding of the given ones, each at its own
 * size, so that the answer is the same in any units; null if there is none. By a step of inverse
 * iteration from each side. O(n³).
 */
export function nullVectorAt(coefficients: readonly Matrix[], s: Complex): ComplexMatrix | null {
  const P = matrixPolynomialAt(coefficients, s);
  const factors = factorComplexLU(P);
  const lastSingularVector = (): ComplexMatrix => complexMatrix.column(complexSvd(P).V, P.rows - 1);
  if (factors.singular) return lastSingularVector();
  const x = complexMatrix.normalizeColumns(factors.solve(randomMatrix(createRandom(), P.rows, 1)));
  if (!allFinite(x.re) || !allFinite(x.im)) return lastSingularVector();
  // Now y^H P x = 1, which a change of P by ε |P| can cancel if ε |y|'|P||x| reaches 1.
  const y = factors.solve(x, true);
  const sizes = coefficients
    .map((term) => mapEntries(term, Math.abs))
    .reduceRight((total, term) => add(term, total, complex.abs(s)));
  const sensitivity = dot(complexMatrix.moduli(y).data, multiply(sizes, complexMatrix.moduli(x)).data);
  return ENTRY_ROUNDING * sensitivity < 1 ? null : x;
}
