/** The checks of the gains: by determinants of each closed loop, and by Schubert's count of the solutions. */
import { counted } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import { factorComplexLU } from '../../../linalg/lu';
import type { Complex, ComplexMatrix, Matrix } from '../../../linalg/types';
import { maximum, sum } from '../../../linalg/vector';
import { partnersOf, POLE_TOLERANCE } from '../../../methods/placement/poles';
import { gainCount } from '../../../methods/synthesis/output-feedback/minors';
import { balanceSystem, type System } from '../../../models/system';
import { probesFor, spectrumMiss } from '../../../numerics/characteristic';
import { checkAtMost, type Check } from '../../analysis';

/** A pole at rest has no size of its own, so none counts as smaller than this share of the mean. */
const MIN_SIZE = 0.01;
/** Complex gains only have to be counted, so they are not refined and may miss by this much. */
const ROUGHLY_REACHED = 1e-3;

interface GainFields {
  gains: Matrix[];
  complexGains: ComplexMatrix[];
  complexCount: number;
  unlistedCount: number;
}

/** Where a pole is at rest, and the least distance from there that counts. */
function frameOf(wanted: readonly Complex[], { A, dt }: System): { rest: number; floor: number } {
  const rest = dt ? 1 : 0;
  const meanDistance = (poles: readonly Complex[]): number =>
    sum(poles.map((pole) => complex.distance(pole, complex.of(rest)))) / poles.length;
  return { rest, floor: MIN_SIZE * (meanDistance(wanted) || meanDistance(eigenvalues(A)) || 1) };
}

/** The largest miss of a pole over its distance from s = 0 or z = 1, which no unit of time changes. */
export function relativePoleError(got: readonly Complex[], wanted: readonly Complex[], system: System): number {
  const { rest, floor } = frameOf(wanted, system);
  const sizeOf = (pole: Complex): number => Math.max(complex.distance(pole, complex.of(rest)), floor);
  return maximum(partnersOf(wanted, got).map((pole, k) => complex.distance(pole, wanted[k]) / sizeOf(wanted[k])));
}

/** A - B(I + KD)⁻¹KC. */
function closedLoop({ A, B, C, D }: System, K: complexMatrix.Dense): ComplexMatrix | undefined {
  const loop = factorComplexLU(complexMatrix.shift(complexMatrix.multiply(K, D), complex.of(1)));
  return loop.singular ? undefined : complexMatrix.subtract(A, complexMatrix.multiply(B, loop.solve(K), C));
}

function areSame(first: ComplexMatrix, second: ComplexMatrix): boolean {
  return first.re.every(
    (re, k) => Math.hypot(re - second.re[k], first.im[k] - second.im[k]) <= 1e-9 * Math.hypot(re, first.im[k]),
  );
}

export function checkGains(fields: GainFields, given: System, wanted: readonly Complex[]): Check[] {
  const { gains, complexGains, complexCount, unlistedCount } = fields;
  const system = balanceSystem(given);
  const { rest, floor } = frameOf(wanted, system);
  const probes = probesFor(wanted, floor, rest);
  const missOf = (K: complexMatrix.Dense): number => {
    const A = closedLoop(system, K);
    return A ? spectrumMiss(A, wanted, probes) : Infinity;
  };
  const all = [...gains.map(complexMatrix.from), ...complexGains];
  const isNew = (K: ComplexMatrix, k: number): boolean => !all.slice(0, k).some((other) => areSame(K, other));
  const confirmed = all.filter((K, k) => isNew(K, k) && (k < gains.length || missOf(K) <= ROUGHLY_REACHED)).length;
  const total = gainCount(system.B.cols, system.C.rows);
  const count = checkAtMost(
    'Completeness',
    Math.abs(total - confirmed - unlistedCount) + Math.abs(complexCount - all.length),
    0,
    `The equations have ${counted(total, 'solution')}, real, complex or infinite (Schubert's number). So many of them are not accounted for.`,
    'A real gain may be missing. Move a pole slightly, or try another seed.',
  );
  if (gains.length === 0) return [count];
  return [
    checkAtMost(
      'Pole error',
      maximum(gains.map(missOf)),
      POLE_TOLERANCE,
      "The largest relative miss of the wanted characteristic polynomial, from each closed loop's determinant near the poles.",
      'Prefer a smaller gain, or spread the poles.',
    ),
    count,
  ];
}
