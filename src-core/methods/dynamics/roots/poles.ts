/** What a pole means, in continuous time and (with a sample time `dt`) in discrete time. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../linalg/lu';
import { identity, oneNorm, scale } from '../../../linalg/matrix';
import { oneNormOf } from '../../../linalg/operations';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { nullVectorAt } from '../../../numerics/null-vector';

/** s itself, or log(z)/dt. For z = 0 the real part is -∞. */
export function continuousPole(pole: Complex, dt?: number): Complex {
  return dt ? complex.scale(complex.log(pole), 1 / dt) : pole;
}

/** In rad/s. */
export function naturalFrequency(pole: Complex, dt?: number): number {
  return complex.abs(continuousPole(pole, dt));
}

/** -Re s/|s|; 0 at s = 0, and 1 at z = 0. */
export function dampingRatio(pole: Complex, dt?: number): number {
  const s = continuousPole(pole, dt);
  const size = complex.abs(s);
  return size === 0 ? 0 : size === Infinity ? 1 : (0 - s.re) / size;
}

/** The point jω, or e^(jω dt). */
export function pointAt(frequency: number, dt?: number): Complex {
  if (!dt) return complex.of(0, frequency);
  return Math.abs(frequency * dt - Math.PI) < 4 * EPSILON ? complex.of(-1) : complex.polar(1, frequency * dt);
}

/** How far beyond the stability boundary a pole lies; negative inside. */
export function instability(pole: Complex, dt?: number): number {
  return dt ? complex.abs(pole) - 1 : pole.re;
}

/** Of |A|: twice √eps. Poles that rounding has split from a double one, such as a rigid-body pair, stay within it. */
export const SPLIT_MARGIN = 3e-8;
/** Rounding splits a double pole by about √eps |A|, so only a pole this near the boundary can belong on it. */
const NEAR_BOUNDARY = 1e-6;
/** A damping ratio that no solver's rounding gives to an undamped mode. */
const CLEAR_DAMPING = 1e-6;
/** Each test costs an LU, and the nearest poles decide. */
const MAX_TESTS = 6;

/** True if a change of A at the level of rounding makes s an eigenvalue. A should be balanced. */
export function isNumericalPole(A: Matrix, s: Complex): boolean {
  const shifted = complexMatrix.shift(A, complex.scale(s, -1));
  return (
    factorComplexLU(shifted).reciprocalCondition() * oneNormOf(shifted) <= 4 * EPSILON * (oneNorm(A) + complex.abs(s))
  );
}

/**
 * One of the `poles` of the balanced A that lies on the stability boundary as far as rounding can tell, such as an
 * integrator or an undamped mode, moved onto it.
 */
export function findBoundaryPole(A: Matrix, poles: readonly Complex[], dt?: number): Complex | undefined {
  const size = oneNorm(A);
  const gap = (pole: Complex): number => Math.abs(instability(pole, dt));
  const project = (pole: Complex): Complex =>
    dt ? complex.scale(pole, 1 / complex.abs(pole)) : complex.of(0, pole.im);
  const near = poles.filter((pole) => pole.im >= 0 && gap(pole) <= Math.min(NEAR_BOUNDARY * size, dt ? 0.5 : Infinity));
  // A test against |A| cannot see a slow pole of a stiff model, so a well damped one is tested entry by entry too.
  // A growing real one is not: it may be half of an integrator pair that an orthogonal transformation has split.
  const isDamped = (pole: Complex): boolean =>
    (pole.im > 0 ? gap(pole) : -instability(pole, dt)) > CLEAR_DAMPING * complex.distance(pole, complex.of(dt ? 1 : 0));
  const isUndecided = (pole: Complex): boolean =>
    isNumericalPole(A, project(pole)) &&
    (!isDamped(pole) || nullVectorAt([scale(A, -1), identity(A.rows)], project(pole)) !== null);
  const found = near
    .sort((a, b) => gap(a) - gap(b))
    .slice(0, MAX_TESTS)
    .find((pole) => gap(pole) <= 20 * EPSILON * size || isUndecided(pole));
  return found && project(found);
}

/** Asymptotic stability. A pole that only rounding keeps off the boundary does not count as stable. */
export function isStable(A: Matrix, poles: readonly Complex[], dt?: number): boolean {
  return poles.every((pole) => instability(pole, dt) < 0) && !findBoundaryPole(A, poles, dt);
}

/**
 * Sets a pole that is within rounding of s = 0 or z = 1 exactly there. Left as computed, an integrator would show a
 * damping of +100 % or -100 % by chance. Rounding is relative to the largest pole, or to `size` if that is less.
 */
export function snapIntegrators(poles: readonly Complex[], dt?: number, size: number = Infinity): Complex[] {
  const origin = complex.of(dt ? 1 : 0);
  const noise = 50 * EPSILON * Math.min(size, maximum(poles.map(complex.abs)));
  return poles.map((pole) => (pole.im === 0 && complex.distance(pole, origin) <= noise ? origin : pole));
}
