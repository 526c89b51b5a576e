/** The eigenvalues of a matrix polynomial P(s) = P₀ + sP₁ + ..., with what rounding has split put together again. */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { eigenvalues } from '../../linalg/eigen';
import { factorComplexLU } from '../../linalg/lu';
import { add, identity, oneNorm, scale } from '../../linalg/matrix';
import { mapEntries } from '../../linalg/operations';
import { multiply } from '../../linalg/product';
import { complexSvd } from '../../linalg/svd';
import { EPSILON, type Complex, type ComplexMatrix, type Matrix } from '../../linalg/types';
import { allFinite, dot, maximum } from '../../linalg/vector';
import { snapIntegrators } from '../poles';
import { createRandom, randomMatrix } from '../random';
import { isRing, mergeClusters } from './clusters';

export function matrixPolynomialAt(coefficients: readonly Matrix[], s: Complex): ComplexMatrix {
  const [highest, ...lower] = coefficients.toReversed();
  return lower.reduce((P, next) => complexMatrix.add(complexMatrix.scale(P, s), next), complexMatrix.from(highest));
}

/** Relative changes of the entries up to this size count as rounding. */
const ENTRY_ROUNDING = 8 * EPSILON;

/**
 * An x of length 1 with P(s)x = 0 for entries within rounding of the given ones, each at its own size, so that the answer
 * is the same in any units; null if there is none. By a step of inverse iteration from each side. O(n³).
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
  const reach = dot(complexMatrix.moduli(y).data, multiply(sizes, complexMatrix.moduli(x)).data);
  return ENTRY_ROUNDING * reach < 1 ? null : x;
}

/** Each test costs an LU, so a large model gets only a few. */
const testsAllowed = (order: number): number => Math.max(4, 1e7 / order ** 3);
/** Members this near to each other, relatively, agree already; their vectors may well be distinct. */
const AGREEING = 1e-12;

/** The `computed` eigenvalues in their order, with each ring whose centre is an eigenvalue moved to that centre. */
export function mergeEigenvalues(
  coefficients: readonly Matrix[],
  computed: readonly Complex[],
  dt?: number,
): Complex[] {
  const degree = coefficients.length - 1;
  const typical = (oneNorm(coefficients[0]) / oneNorm(coefficients[degree])) ** (1 / degree);
  const size = maximum([Number.isFinite(typical) ? typical : 0, ...computed.map(complex.abs)]);
  const origin = complex.of(dt ? 1 : 0);
  let tests = testsAllowed(coefficients[0].rows);
  return mergeClusters(computed, (cluster) => {
    const { centre, offsets } = cluster;
    const radius = maximum(offsets.map(complex.abs));
    const widestScatter = size * (1e4 * EPSILON) ** (1 / offsets.length);
    if (radius > widestScatter || radius <= AGREEING * complex.abs(centre) || !isRing(cluster) || tests-- < 1)
      return null;
    const places = complex.distance(centre, origin) < radius ? [origin, centre] : [centre];
    return places.find((place) => nullVectorAt(coefficients, place)) ?? null;
  });
}

/** The poles of a balanced A. O(n³). */
export function resolvePoles(A: Matrix, dt?: number): Complex[] {
  return snapIntegrators(mergeEigenvalues([scale(A, -1), identity(A.rows)], eigenvalues(A), dt), dt);
}
