/**
 * Tests claimed eigenvalues without an eigensolver: det(sI - A) must equal Π(s - λ) at every s. A wrong, missing or
 * surplus value shows at a point of about its own modulus. One complex LU a point.
 */
import * as complex from '../linalg/complex';
import * as complexMatrix from '../linalg/complex-matrix';
import { factorComplexLU } from '../linalg/lu';
import type { Complex } from '../linalg/types';
import { maximum, sum } from '../linalg/vector';

/** In radians, and no simple fraction of a turn, so that regular patterns of poles miss them. */
const ANGLES = [0.47, 1.13, 2.29];

/** log |Π(s - λ)|. */
export function logCharacteristic(values: readonly Complex[], s: Complex): number {
  return sum(values.map((value) => Math.log(complex.distance(s, value))));
}

/** Points around the real `origin`, three for each octave in which a value lies, and none nearer than `floor`. */
export function probesFor(values: readonly Complex[], floor: number, origin: number = 0): Complex[] {
  const centre = complex.of(origin);
  const distances = values.map((value) => Math.max(complex.distance(value, centre), floor));
  const radii = new Set(distances.map((distance) => 2 ** Math.round(Math.log2(distance))));
  return [...radii].flatMap((radius) => ANGLES.map((angle) => complex.add(centre, complex.polar(radius, angle))));
}

/** The largest relative difference between |det(sI - A)| and |Π(s - λ)| at the probes; 1 if the counts differ. */
export function spectrumMiss(A: complexMatrix.Dense, values: readonly Complex[], probes: readonly Complex[]): number {
  if (values.length !== A.rows) return 1;
  const misses = probes.map((s) => {
    const factors = factorComplexLU(complexMatrix.shift(A, complex.scale(s, -1)));
    return Math.abs(factors.logDeterminant() - logCharacteristic(values, s));
  });
  return maximum([0, ...misses]);
}
