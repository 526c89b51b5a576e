/**
 * Refuses systems whose solutions are not isolated, on which every eigenvalue method would answer
 * nonsense.
 */
import { refuse } from '../../../base/errors';
import { counted } from '../../../base/format';
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import { indices } from '../../../linalg/vector';
import {
  fromTerms,
  isZeroPolynomial,
  linearExponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { PolynomialEquations } from './equations';
import { addStep, pointSize, randomComplex } from './point';

/** Empirical. The starts beyond the first dozen seek curves that keep far from the origin. */
const START_SIZES = [...indices(12).map(() => 1), 10, 30, 100, 300, 1000, 3000];
const MAX_STEPS = 40;
/** The relative residual at which a point lies on the curve: some fifty roundings. */
const ON_CURVE = 1e-14;
/** A step below this share of the residual has come to rest beside the equations. */
const STALLED = 1e-3;
/**
 * Farther out than `near`, a root at infinity fits as well as a true one, and only its singular
 * Jacobian betrays it.
 */
const MAX_SIZE = { near: 20, far: 1e5 };
/** The Jacobian counts as regular above this least singular value. Empirical. */
const REGULAR = 1e-5;

/** Refuses an equation that is zero, and fewer equations than variables. */

export function requireEnoughEquations(polynomials: readonly Multivariate[]): void {
  const zero = polynomials.findIndex(isZeroPolynomial);
  if (zero >= 0) {
    refuse(
      'no-solution',
      `Equation ${zero + 1} is zero everywhere, so it has infinitely many solutions. Correct or remove it.`,
      `model.equations.${zero}`,
    );
  }
  const n = polynomials[0].variableCount;
  if (polynomials.length >= n) return;
  refuse(
    'no-solution',
    `With ${counted(polynomials.length, 'equation')} in ${n} variables there are infinitely many solutions, or none. ` +
      'Add an equation, or make a variable a parameter.',
    'model.equations',
  );
}

/**
 * Whether Gauss-Newton steps of at most `startSize` lead from a random point of that size to a
 * finite root.
 */
function reachesRoot(equations: PolynomialEquations, startSize: number, random: Random): boolean {
  let x = indices(equations.variableCount).map(() => complex.scale(randomComplex(random), startSize));
  for (let step = 0; step < MAX_STEPS; step++) {
    const { change, length, residual, leastSingularValue } = equations.newtonStep(x);
    const maxSize = leastSingularValue > REGULAR ? MAX_SIZE.far : MAX_SIZE.near;
    if (residual < ON_CURVE && pointSize(x) < maxSize) return true;
    if (!Number.isFinite(length) || length < STALLED * residual) return false;
    x = addStep(x, change, Math.min(1, startSize / (length * pointSize(x))));
  }
  return false;
}

/**
 * Whether balanced equations have a curve of solutions, real or complex. A curve meets a random
 * complex hyperplane, and isolated points do not. The meeting is sought from a few starts, so a
 * curve can be missed.
 */
export function shareCurve(polynomials: readonly Multivariate[], random: Random): boolean {
  const { variableCount: n, basis } = polynomials[0];
  if (n < 2) return false;
  const terms = linearExponents(n).map((exponents) => ({ exponents, coefficient: randomComplex(random) }));
  const withHyperplane = new PolynomialEquations([...polynomials, fromTerms(n, terms, basis)]);
  return START_SIZES.some((size) => reachesRoot(withHyperplane, size, random));
}

export function requireIsolated(polynomials: readonly Multivariate[], random: Random): void {
  if (!shareCurve(polynomials, random)) return;
  refuse(
    'no-solution',
    'The system has infinitely many solutions: its equations share a curve, real or complex, such as a common ' +
      'factor. Divide that out, or add an equation that picks isolated points.',
    'model.equations',
  );
}
