/** The eigenvalues of a matrix polynomial P(s) = P₀ + sP₁ + ..., with what rounding has split put together again. */
import * as complex from '../../../linalg/complex';
import { eigenvalues } from '../../../linalg/eigen';
import { identity, oneNorm, scale } from '../../../linalg/matrix';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { nullVectorAt } from '../../../numerics/null-vector';
import { isRing, mergeClusters } from '../../../numerics/roots/clusters';
import { snapIntegrators } from './poles';

/** Each test costs an LU, so a large model gets only a few. */
const testsAllowed = (order: number): number => Math.max(4, 1e7 / order ** 3);
/** Of its radius: a ring centred this well on s = 0 or z = 1 may be a multiple integrator. */
const CENTRED = 1e-3;
/** Of its radius. Rounding may instead leave one member of a multiple integrator in place, and move only the others. */
const WITHIN_SCATTER = 2;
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
  const isEigenvalue = (place: Complex): boolean => nullVectorAt(coefficients, place) !== null;
  let tests = testsAllowed(coefficients[0].rows);
  return mergeClusters(computed, (cluster) => {
    const { centre, offsets } = cluster;
    const radius = maximum(offsets.map(complex.abs));
    const widestScatter = size * (1e4 * EPSILON) ** (1 / offsets.length);
    if (radius > widestScatter || radius <= AGREEING * complex.abs(centre) || !isRing(cluster) || tests-- < 1)
      return null;
    const offCentre = complex.distance(centre, origin) / radius;
    if (offCentre < CENTRED && isEigenvalue(origin)) return origin;
    if (!isEigenvalue(centre)) return null;
    return offCentre >= CENTRED && offCentre < WITHIN_SCATTER && isEigenvalue(origin) ? origin : centre;
  });
}

/** The poles of a balanced A. O(n³). */
export function resolvePoles(A: Matrix, dt?: number): Complex[] {
  return snapIntegrators(mergeEigenvalues([scale(A, -1), identity(A.rows)], eigenvalues(A), dt), dt);
}
