/** What a pole means, in continuous time and (with a sample time `dt`) in discrete time. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../linalg/lu';
import { oneNorm } from '../../../linalg/matrix';
import { oneNormOf } from '../../../linalg/operations';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { characteristicMatrix, nullVectorAt } from '../../../numerics/null-vector';

/** The point of zero frequency, where an integrator has its pole: s = 0, or z = 1. */
export function dcPoint(dt?: number): Complex {
  return complex.of(dt ? 1 : 0);
}

/** The distance of a root from `dcPoint`, which measures how fast it is. */
export function distanceFromDc(root: Complex, dt?: number): number {
  return complex.distance(root, dcPoint(dt));
}

/** In rad/s; infinite in continuous time. */
export function nyquistFrequency(dt?: number): number {
  return dt ? Math.PI / dt : Infinity;
}

/** s itself, or log(z)/dt. For z = 0 the real part is -∞. */
export function continuousPole(pole: Complex, dt?: number): Complex {
  return dt ? complex.scale(complex.log(pole), 1 / dt) : pole;
}

/** The inverse of `continuousPole`: s itself, or e^(s dt). */
export function sampledPoint(s: Complex, dt?: number): Complex {
  return dt ? complex.exp(complex.scale(s, dt)) : s;
}

/** In rad/s. */
export function naturalFrequency(pole: Complex, dt?: number): number {
  return complex.abs(continuousPole(pole, dt));
}

/** -Re s/|s|; 0 at s = 0, and 1 at z = 0. */
export function dampingRatio(pole: Complex, dt?: number): number {
  const s = continuousPole(pole, dt);
  const size = complex.abs(s);
  if (size === 0) return 0;
  if (size === Infinity) return 1;
  // Subtracting from 0 gives an undamped mode the ratio 0, where negating would give -0.
  return (0 - s.re) / size;
}

/** The point jω, or e^(jω dt). At the Nyquist frequency it is exactly -1. */
export function pointAt(frequency: number, dt?: number): Complex {
  if (!dt) return complex.of(0, frequency);
  const isNyquist = Math.abs(frequency * dt - Math.PI) < 4 * EPSILON;
  return isNyquist ? complex.of(-1) : complex.polar(1, frequency * dt);
}

/** The point of the imaginary axis, or of the unit circle, that is nearest to a pole. */
export function nearestOnBoundary(pole: Complex, dt?: number): Complex {
  return dt ? complex.scale(pole, 1 / complex.abs(pole)) : complex.of(0, pole.im);
}

/** All poles, from a list that gives each conjugate pair by its upper member. */
export function withConjugates(poles: readonly Complex[]): Complex[] {
  return poles.flatMap((pole) => (pole.im > 0 ? [pole, complex.conjugate(pole)] : [pole]));
}

/** How far beyond the stability boundary a pole lies; negative inside. */
export function instability(pole: Complex, dt?: number): number {
  return dt ? complex.abs(pole) - 1 : pole.re;
}

/**
 * Of |A|: twice √eps. Poles that rounding has split from a double one, such as a rigid-body pair,
 * stay within it.
 */
export const SPLIT_MARGIN = 3e-8;
/** Rounding splits a double pole by about √eps |A|, so only a pole this near the boundary can belong on it. */
const NEAR_BOUNDARY = 1e-6;
/** A damping ratio that no solver's rounding gives to an undamped mode. */
const CLEAR_DAMPING = 1e-6;
/** Each test costs an LU, and the nearest poles decide. */
const MAX_TESTS = 6;
/**
 * Of |A|: the QR algorithm's own error in a simple pole. One this near to the boundary is on it
 * without a test.
 */
export const POLE_ROUNDING = 20 * EPSILON;
/** However large |A| is, a sampled pole further than this from the unit circle does not belong on it. */
export const MAX_SAMPLED_GAP = 0.5;

/** True if a change of A at the level of rounding makes s an eigenvalue. A should be balanced. One LU. */
export function isNumericalPole(A: Matrix, s: Complex): boolean {
  const shifted = complexMatrix.shift(A, complex.scale(s, -1));
  const distanceFromSingular = factorComplexLU(shifted).reciprocalCondition() * oneNormOf(shifted);
  return distanceFromSingular <= 4 * EPSILON * (oneNorm(A) + complex.abs(s));
}

/** Whether rounding of A can put this pole on the stability boundary. */
function mayLieOnBoundary(A: Matrix, pole: Complex, dt?: number): boolean {
  const onBoundary = nearestOnBoundary(pole, dt);
  if (!isNumericalPole(A, onBoundary)) return false;
  // A test against |A| cannot see a slow pole of a stiff model, so a well damped one is tested entry by entry too.
  // A growing real one is not: it may be half of an integrator pair that an orthogonal transformation has split.
  const margin = pole.im > 0 ? Math.abs(instability(pole, dt)) : -instability(pole, dt);
  const isClearlyDamped = margin > CLEAR_DAMPING * distanceFromDc(pole, dt);
  return !isClearlyDamped || nullVectorAt(characteristicMatrix(A), onBoundary) !== null;
}

/**
 * One of the `poles` of the balanced A that lies on the stability boundary as far as rounding can
 * tell, such as an integrator or an undamped mode, moved onto it.
 */
export function findBoundaryPole(A: Matrix, poles: readonly Complex[], dt?: number): Complex | undefined {
  const size = oneNorm(A);
  const gap = (pole: Complex): number => Math.abs(instability(pole, dt));
  const widestGap = Math.min(NEAR_BOUNDARY * size, dt ? MAX_SAMPLED_GAP : Infinity);
  const found = poles
    .filter((pole) => pole.im >= 0 && gap(pole) <= widestGap)
    .sort((a, b) => gap(a) - gap(b))
    .slice(0, MAX_TESTS)
    .find((pole) => gap(pole) <= POLE_ROUNDING * size || mayLieOnBoundary(A, pole, dt));
  return found && nearestOnBoundary(found, dt);
}

/** Asymptotic stability. A pole that only rounding keeps off the boundary does not count as stable. */
export function isStable(A: Matrix, poles: readonly Complex[], dt?: number): boolean {
  return poles.every((pole) => instability(pole, dt) < 0) && !findBoundaryPole(A, poles, dt);
}

/**
 * Sets a pole that is within rounding of s = 0 or z = 1 exactly there. Left as computed, an
 * integrator would show a damping of +100 % or -100 % by chance. Rounding is relative to the
 * largest pole, or to `size` if that is less.
 */
export function snapIntegrators(poles: readonly Complex[], dt?: number, size: number = Infinity): Complex[] {
  const origin = dcPoint(dt);
  const noise = 50 * EPSILON * Math.min(size, maximum(poles.map(complex.abs)));
  return poles.map((pole) => (pole.im === 0 && complex.distance(pole, origin) <= noise ? origin : pole));
}
