/**
 * Tests claimed eigenvalues without an eigensolver: det(sI - A) must equal Π(s - λ) at every s. A
 * wrong, missing or surplus value shows at a point of about its own modulus. One elimination a
 * point.
 *
 * `spectrumMiss` compares moduli at complex points, for any matrix. `characteristicMisfit` compares
 * signed values at real points, for a real matrix that is known in more than double precision.
 */
import { balance } from '../linalg/balance';
import * as complex from '../linalg/complex';
import * as complexMatrix from '../linalg/complex-matrix';
import { factorComplexLU, factorLU } from '../linalg/lu';
import { EPSILON, type Complex } from '../linalg/types';
import { geomspace, indexOfMaximum, maximum, minimum, sum } from '../linalg/vector';
import * as precise from './precise/matrix';
import { PRECISE_ORDER, type PreciseMatrix } from './precise/matrix';

/** log |Π(s - λ)|. */
export function logCharacteristic(values: readonly Complex[], s: Complex): number {
  return sum(values.map((value) => Math.log(complex.distance(s, value))));
}

/** In radians, and no simple fraction of a turn, so that regular patterns of poles miss them. */
const ANGLES = [0.47, 1.13, 2.29];

/**
 * Points around the real `origin`, three for each octave in which a value lies, and none nearer
 * than `floor`.
 */
export function probesFor(values: readonly Complex[], floor: number, origin: number = 0): Complex[] {
  const centre = complex.of(origin);
  const distances = values.map((value) => Math.max(complex.distance(value, centre), floor));
  const radii = new Set(distances.map((distance) => 2 ** Math.round(Math.log2(distance))));
  return [...radii].flatMap((radius) => ANGLES.map((angle) => complex.add(centre, complex.polar(radius, angle))));
}

/**
 * The largest relative difference between |det(sI - A)| and |Π(s - λ)| at the probes; 1 if the
 * counts differ.
 */
export function spectrumMiss(A: complexMatrix.Dense, values: readonly Complex[], probes: readonly Complex[]): number {
  if (values.length !== A.rows) return 1;
  const misses = probes.map((s) => {
    const factors = factorComplexLU(complexMatrix.shift(A, complex.scale(s, -1)));
    return Math.abs(factors.logDeterminant() - logCharacteristic(values, s));
  });
  return maximum([0, ...misses]);
}

/** Below these shares of the fastest pole, a pole cannot be told from the origin in 32 digits and in 16. */
const SLOWEST = { precise: 1e-12, plain: 1e-6 };
/** Each costs an elimination. */
const MAX_REAL_PROBES = { precise: 16, plain: 3 };
/** A real probe may stand at any of these multiples of its nominal size. */
const PROBE_FACTORS = [1, -1, 1.37, -1.37, 0.71, -0.71];
/** A pole that is written as z has under seven digits of z - 1 if it is nearer to 1 than this. */
const SAMPLED_FLOOR = 1e7 * EPSILON;

/** About two points a decade over the sizes of the roots, each as far from them as its size allows. */
function realProbes(roots: readonly Complex[], floor: number): number[] {
  const arithmetic = roots.length <= PRECISE_ORDER ? 'precise' : 'plain';
  const sizes = roots.map(complex.abs);
  const top = Math.max(maximum(sizes), floor) || 1;
  const bottom = Math.max(minimum(sizes), SLOWEST[arithmetic] * top, floor);
  const count = Math.min(MAX_REAL_PROBES[arithmetic], 2 + Math.ceil(2 * Math.log10(top / bottom)));
  const clearance = (s: number): number => minimum(roots.map((root) => complex.distance(root, complex.of(s))));
  return Array.from(geomspace(bottom, 2 * top, count), (size) => {
    const clearances = PROBE_FACTORS.map((factor) => clearance(factor * size) / Math.abs(factor));
    return size * PROBE_FACTORS[indexOfMaximum(clearances)];
  });
}

/** log Π(s - λ) with its phase, up to whole turns. */
function logPolynomial(roots: readonly Complex[], s: Complex): Complex {
  const terms = roots.map((root) => complex.log(complex.subtract(s, root)));
  return complex.of(sum(terms.map(({ re }) => re)), sum(terms.map(({ im }) => im)));
}

/** det(sI - A), in 32 digits if A is small. */
function determinantAt(A: PreciseMatrix, s: number): { sign: number; logarithm: number } {
  const shifted = precise.negate(precise.shift(A, -s));
  if (A.high.rows <= PRECISE_ORDER) return precise.determinant(shifted);
  const factors = factorLU(shifted.high);
  return { sign: factors.determinantSign(), logarithm: factors.logDeterminant() };
}

/**
 * The largest relative difference between Π(s - pole) and det(sI - A), at points across the poles'
 * sizes. It is about the relative error of a simple pole, is blind to the scatter of a multiple
 * one, and is infinite if one is missing. A sampled model is tested in z - 1. O(n³).
 */
export function characteristicMisfit(A: PreciseMatrix, poles: readonly Complex[], sampled: boolean): number {
  if (poles.length !== A.high.rows) return Infinity;
  if (poles.length === 0) return 0;
  const origin = Number(sampled);
  const roots = poles.map(({ re, im }) => complex.of(re - origin, im));
  const shifted = precise.shift(A, -origin);
  const balanced = precise.scaleStates(shifted, balance(shifted.high).scales);
  const misfits = realProbes(roots, sampled ? SAMPLED_FLOOR : 0).map((s) => {
    const { sign, logarithm } = determinantAt(balanced, s);
    const logProduct = logPolynomial(roots, complex.of(s));
    const ratio = complex.exp(complex.of(logProduct.re - logarithm, logProduct.im));
    return complex.distance(ratio, complex.of(sign));
  });
  return maximum(misfits);
}
