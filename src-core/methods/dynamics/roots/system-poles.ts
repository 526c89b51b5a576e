/**
 * The eigenvalues of a matrix polynomial P(s) = P₀ + sP₁ + ..., with what rounding has split put
 * together again.
 */
import { refuse } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import * as complex from '../../../linalg/complex';
import { eigenvalues } from '../../../linalg/eigen';
import { oneNorm } from '../../../linalg/matrix';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import type { Model } from '../../../models/model';
import { characteristicMatrix, nullVectorAt } from '../../../numerics/null-vector';
import { isRing, mergeClusters } from '../../../numerics/roots/clusters';
import { balancedForm, balancedPoles } from '../realization/balanced-form';
import { dcPoint, snapIntegrators } from './poles';

/** Each test of a centre costs an LU, so a large model gets only a few. */
const testsAllowed = (order: number): number => Math.max(4, 1e7 / order ** 3);
/** A ring centred on s = 0 or z = 1 to within this share of its radius may be a multiple integrator. */
const CENTRED = 1e-3;
/** So may one within this many radii: rounding can leave one member in place, and move only the others. */
const WITHIN_SCATTER = 2;
/** Members this near to each other, relatively, agree already; their vectors may well be distinct. */
const AGREEING = 1e-12;
/** A generous backward error of the eigensolver. Its k-th root bounds the scatter of a k-fold eigenvalue. */
const SOLVER_ERROR = 1e4 * EPSILON;

/**
 * The `computed` eigenvalues in their order, with each ring whose centre is an eigenvalue moved to
 * that centre.
 */
export function mergeEigenvalues(
  coefficients: readonly Matrix[],
  computed: readonly Complex[],
  dt?: number,
): Complex[] {
  const degree = coefficients.length - 1;
  const typical = (oneNorm(coefficients[0]) / oneNorm(coefficients[degree])) ** (1 / degree);
  const size = maximum([Number.isFinite(typical) ? typical : 0, ...computed.map(complex.abs)]);
  const origin = dcPoint(dt);
  const isEigenvalue = (place: Complex): boolean => nullVectorAt(coefficients, place) !== null;
  let testsLeft = testsAllowed(coefficients[0].rows);

  return mergeClusters(computed, (cluster) => {
    const { centre, offsets } = cluster;
    const radius = maximum(offsets.map(complex.abs));
    const isTooWide = radius > size * SOLVER_ERROR ** (1 / offsets.length);
    const agreesAlready = radius <= AGREEING * complex.abs(centre);
    if (isTooWide || agreesAlready || !isRing(cluster) || testsLeft < 1) return null;
    testsLeft--;

    const offCentre = complex.distance(centre, origin) / radius;
    if (offCentre < CENTRED && isEigenvalue(origin)) return origin;
    if (!isEigenvalue(centre)) return null;
    const surroundsOrigin = offCentre >= CENTRED && offCentre < WITHIN_SCATTER;
    return surroundsOrigin && isEigenvalue(origin) ? origin : centre;
  });
}

/** The poles of a balanced A, with multiple ones merged and integrators made exact. O(n³). */
export function resolvePoles(A: Matrix, dt?: number, computed: readonly Complex[] = eigenvalues(A)): Complex[] {
  return snapIntegrators(mergeEigenvalues(characteristicMatrix(A), computed, dt), dt);
}

/** `resolvePoles` for a model, kept with it. Hidden modes are among them. */
export const resolvedPoles = keptWith((model: Model): Complex[] => {
  const { A, dt } = balancedForm(model);
  return resolvePoles(A, dt, balancedPoles(model));
});
/** Of its radius: a ring centred this well on s = 0 or z = 1 may be a multiple integrator. */

/** For a model whose det P(s) is 0 at every s, and which so has no poles to speak of. */
export function refuseSingularPencil(): never {
  refuse(
    'singular',
    'The model is singular at every frequency: some coordinate or state is held by nothing. ' +
      'Remove it, or give it a mass or a stiffness.',
  );
}
