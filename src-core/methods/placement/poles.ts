/** Lists of wanted poles: their conjugate pairs, their repeats, and how far a closed loop is from them. */
import { refuseOption } from '../../base/errors';
import { formatComplex, formatNumber } from '../../base/format';
import * as complex from '../../linalg/complex';
import type { Complex } from '../../linalg/types';
import { maximum } from '../../linalg/vector';
import { pairByDistance } from '../../numerics/assignment';

/** The pole error up to which the poles count as reached. */
export const POLE_TOLERANCE = 1e-6;

/** Poles this close, relative to their size, differ only by the rounding of whatever computed them. */
const SAME = 1e-10;

const isSame = (a: Complex, b: Complex): boolean => complex.distance(a, b) <= SAME * complex.abs(a);

/** A real pole or a conjugate pair. */
export interface PoleGroup {
  /** The first member. */
  pole: Complex;
  /** The members' places in the list. */
  members: number[];
}

/** The groups in the order of their first members. Refuses, in the name of `option`, a pole without its conjugate. */
export function groupPoles(poles: readonly Complex[], option: string = 'poles'): PoleGroup[] {
  const taken = new Set<number>();
  return poles.flatMap((pole, j): PoleGroup[] => {
    if (taken.has(j)) return [];
    const mirror = complex.conjugate(pole);
    const partner = poles.findIndex(
      (other, k) => k > j && other.im * pole.im < 0 && !taken.has(k) && isSame(mirror, other),
    );
    if (partner >= 0) {
      taken.add(partner);
      return [{ pole, members: [j, partner] }];
    }
    if (isSame(pole, mirror)) return [{ pole: complex.of(pole.re), members: [j] }];
    refuseOption(
      option,
      `The pole ${formatComplex(pole, 6)} in "${option}" lacks its conjugate, ${formatComplex(mirror, 6)}. A real gain ` +
        'moves complex poles in pairs.',
    );
  });
}

/** The places of each distinct pole. */
export function repeats(poles: readonly Complex[]): number[][] {
  const sets: number[][] = [];
  poles.forEach((pole, j) => {
    const set = sets.find(([first]) => isSame(poles[first], pole));
    if (set) set.push(j);
    else sets.push([j]);
  });
  return sets;
}

/**
 * Whether some gain gives these poles a full set of eigenvectors: the k largest multiplicities must sum to at most the
 * first k block sizes of the staircase. Rosenbrock, "State-Space and Multivariable Theory", 1970.
 */
export function admitsEigenvectors(poles: readonly Complex[], blockSizes: readonly number[]): boolean {
  const multiplicities = repeats(poles).map((set) => set.length);
  let room = 0;
  return multiplicities.sort((a, b) => b - a).every((count, k) => (room += (blockSizes[k] ?? 0) - count) >= 0);
}

/** For each of `leaders`, its partner among `values` in the pairing of least total squared distance. */
export function partnersOf(leaders: readonly Complex[], values: readonly Complex[]): Complex[] {
  return Array.from(pairByDistance(leaders, values), (k) => values[k]);
}

export function relativeMiss(got: Complex, wanted: Complex): number {
  return complex.distance(got, wanted) / Math.max(1, complex.abs(wanted));
}

/** The largest relative miss between two lists in the same order. */
export function poleError(got: readonly Complex[], wanted: readonly Complex[]): number {
  return Math.max(0, maximum(wanted.map((pole, j) => relativeMiss(got[j], pole))));
}

/** "-2", or "-1 ± 2i" for either member of a pair. */
export function modeText({ re, im }: Complex): string {
  if (im === 0) return formatNumber(re, 6);
  return `${formatNumber(Math.abs(re) < SAME * Math.abs(im) ? 0 : re, 6)} ± ${formatNumber(Math.abs(im), 6)}i`;
}
