/**
 * The roots of a transfer function's numerator or denominator, as its author meant them. The
 * companion matrix's eigenvalues are refined on the polynomial in 32 digits. Then, wherever
 * rounding of the coefficients explains the difference, a cluster becomes one multiple root, and a
 * root next to the stability boundary is put on it. O(n³).
 */
import * as complex from '../../linalg/complex';
import { holdsWholePairs } from '../../linalg/conjugate-pairs';
import { EPSILON, type Complex } from '../../linalg/types';
import { sortedIndices } from '../../linalg/vector';
import { polynomialRoots, trimPolynomial, type Polynomial } from '../polynomial';
import { refineRoots, sumOfReciprocals } from './aberth';
import { mergeClusters, type Cluster } from './clusters';
import { taylorTerms, unitAt, type TaylorTerm } from './taylor';

/** Enough for a simple root from any fair start; a multiple one is merged however far it has got. */
const MAX_SWEEPS = 24;

/**
 * The relative error of coefficients that were multiplied out from their factors: it grows slowly
 * with the degree.
 */
export function coefficientRounding(p: Polynomial): number {
  return (EPSILON * Math.sqrt(p.length)) / 2;
}

const vanishes = (p: Polynomial, { value, size }: TaylorTerm): boolean =>
  complex.abs(value) <= coefficientRounding(p) * size;

/** How often s is a root, up to `most`, as far as the coefficients' rounding can tell. */
function multiplicityAt(p: Polynomial, s: Complex, most: number = p.length - 1): number {
  // Nearly every point fails at the first term, which is the cheapest.
  if (most === 0 || !vanishes(p, taylorTerms(p, s, 1)[0])) return 0;
  const first = taylorTerms(p, s, most).findIndex((term) => !vanishes(p, term));
  return first < 0 ? most : first;
}

/** A k-fold root is a simple root of the (k - 1)-th derivative, on which Newton's method finds it. */
function multipleRoot(p: Polynomial, { members, centre }: Cluster): Complex | null {
  if (multiplicityAt(p, centre, 1) === 0) return null;
  const k = members.length;
  let root = centre;
  for (let step = 0; step < 4; step++) {
    const terms = taylorTerms(p, root, k + 1);
    const ratio = complex.divide(terms[k - 1].value, terms[k].value);
    root = complex.subtract(root, complex.scale(ratio, unitAt(root) / k));
  }
  return multiplicityAt(p, root, k) === k ? root : null;
}

/** Roots within this distance of z = 1 depend strongly on what is left of p there. */
const NEAR_INTEGRATOR = 0.25;

/**
 * Putting `count` roots on z = 1 takes the first terms of p's expansion there away. The simple
 * roots nearby follow, so that all are still those of one polynomial within rounding of p.
 */
function besideIntegrators(p: Polynomial, given: Complex[], count: number): Complex[] {
  const one = complex.of(1);
  const remainder = taylorTerms(p, one, count)
    .map(({ value }) => value.re)
    .reverse();
  const follows = (root: Complex): boolean =>
    complex.distance(root, one) > 0 &&
    complex.distance(root, one) < NEAR_INTEGRATOR &&
    given.filter((other) => complex.distance(other, root) === 0).length === 1;
  const fixed = given.filter((root) => !follows(root));
  const logDerivative = (z: Complex): Complex => {
    const whole = taylorTerms(p, z, 2);
    const removed = taylorTerms(remainder, complex.subtract(z, one), 2);
    const [value, slope] = whole.map((term, k) => complex.subtract(term.value, removed[k].value));
    return complex.subtract(complex.divide(slope, value), sumOfReciprocals(z, fixed));
  };
  const { roots, settled } = refineRoots(given.filter(follows), logDerivative, MAX_SWEEPS);
  return settled ? given.map((root) => (follows(root) ? roots.shift()! : root)) : given;
}

/** Puts as many roots on z = 1, and on z = -1, as rounding of the coefficients allows. */
function withEndsSnapped(p: Polynomial, given: Complex[]): Complex[] {
  const roots = [...given];
  for (const end of [complex.of(1), complex.of(-1)]) {
    const nearest = sortedIndices(roots.map((root) => complex.distance(root, end)));
    const chosen = nearest.slice(0, multiplicityAt(p, end));
    // Half of a conjugate pair cannot be moved.
    if (holdsWholePairs(chosen.map((k) => roots[k]))) for (const k of chosen) roots[k] = end;
  }
  const integrators = roots.filter(({ re, im }) => re === 1 && im === 0).length;
  return integrators > 0 ? besideIntegrators(p, roots, integrators) : roots;
}

/** A damping ratio above this is not taken for rounding, however ill-conditioned the polynomial. */
const MIN_REAL_DAMPING = 1e-6;

function onBoundaryIfUndamped(p: Polynomial, root: Complex, sampled: boolean): Complex {
  if (root.im === 0) return root;
  const undamped = sampled ? complex.scale(root, 1 / complex.abs(root)) : complex.of(0, root.im);
  const isNear = complex.distance(root, undamped) <= MIN_REAL_DAMPING * Math.abs(root.im);
  return isNear && multiplicityAt(p, undamped, 1) > 0 ? undamped : root;
}

/** Closed under conjugation. Trailing zero coefficients give roots of exactly 0. */
export function resolveRoots(given: Polynomial, sampled: boolean): Complex[] {
  const whole = trimPolynomial(given);
  const lastNonzero = whole.findLastIndex((coefficient) => coefficient !== 0);
  const p = whole.slice(0, Math.max(1, lastNonzero + 1));
  const logDerivative = (s: Complex): Complex | null => {
    const [{ value, size }, slope] = taylorTerms(p, s, 2);
    const isRoot = complex.abs(value) <= p.length * EPSILON ** 2 * size;
    return isRoot ? null : complex.scale(complex.divide(slope.value, value), 1 / unitAt(s));
  };
  const refined = refineRoots(polynomialRoots(p), logDerivative, MAX_SWEEPS).roots;
  const merged = mergeClusters(refined, (cluster) => multipleRoot(p, cluster));
  const roots = (sampled ? withEndsSnapped(p, merged) : merged).map((root) => onBoundaryIfUndamped(p, root, sampled));
  return [...roots, ...whole.slice(p.length).map(() => complex.of(0))];
}

/**
 * How far rounding of the coefficients moves each root, to first order. A multiple root counts by
 * its centre.
 */
export function rootUncertainties(p: Polynomial, roots: readonly Complex[], sampled: boolean): number[] {
  const all = resolveRoots(p, sampled);
  return roots.map((root) => {
    const k = Math.max(1, all.filter((other) => complex.distance(other, root) === 0).length);
    const terms = taylorTerms(p, root, k + 1);
    return (coefficientRounding(p) * terms[k - 1].size * unitAt(root)) / (k * complex.abs(terms[k].value));
  });
}
