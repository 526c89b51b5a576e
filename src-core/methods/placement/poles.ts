/** Lists of wanted poles: their conjugate pairs, their repeats, and how far a closed loop is from them. */
import { refuseOption } from '../../base/errors';
import { formatComplex, formatNumber } from '../../base/format';
import * as complex from '../../linalg/complex';
import type { Complex } from '../../linalg/types';
import { maximum } from '../../linalg/vector';
import { pairByDistance } from '../../numerics/assignment';

/** The pole error up to which the poles count as reached: six digits, more than any table shows. */
export const POLE_TOLERANCE = 1e-6;

/** Poles this close, relative to their size, differ only by the rounding of whatever computed them. */
const SAME_POLE = 1e-10;

function isSamePole(a: Complex, b: Complex): boolean {
  return complex.distance(a, b) <= SAME_POLE * complex.abs(a);
}

/** A real pole or a conjugate pair. */
export interface PoleGroup {
  /** The first member. */
  pole: Complex;
  /** The members' places in the list. */
  members: number[];
}

/**
 * The real poles and the pairs, in the order of their first members.
 * Refuses a pole without its conjugate, in the name of `option`.
 */
export function groupPoles(poles: readonly Complex[], option: string = 'poles'): PoleGroup[] {
  const groups: PoleGroup[] = [];
  const paired = new Set<number>();
  for (const [j, pole] of poles.entries()) {
    if (paired.has(j)) continue;
    const conjugate = complex.conjugate(pole);
    const isPartner = (other: Complex, k: number): boolean => {
      const isFree = k > j && !paired.has(k);
      return isFree && other.im * pole.im < 0 && isSamePole(conjugate, other);
    };
    const partner = poles.findIndex(isPartner);
    if (partner >= 0) {
      paired.add(partner);
      groups.push({ pole, members: [j, partner] });
    } else if (isSamePole(pole, conjugate)) {
      groups.push({ pole: complex.of(pole.re), members: [j] });
    } else {
      refuseOption(
        option,
        `The pole ${formatComplex(pole, 6)} in "${option}" lacks its conjugate, ` +
          `${formatComplex(conjugate, 6)}. A real gain moves complex poles in pairs.`,
      );
    }
  }
  return groups;
}

/** For each distinct pole, the places at which the list holds it. */
export function placesOfDistinctPoles(poles: readonly Complex[]): number[][] {
  const sets: number[][] = [];
  poles.forEach((pole, j) => {
    const set = sets.find(([first]) => isSamePole(poles[first], pole));
    if (set) set.push(j);
    else sets.push([j]);
  });
  return sets;
}

/**
 * Whether some gain gives these poles a full set of eigenvectors: the k largest multiplicities must
 * sum to at most the first k block sizes of the staircase. Rosenbrock, "State-Space and
 * Multivariable Theory", 1970.
 */
export function admitsEigenvectors(poles: readonly Complex[], blockSizes: readonly number[]): boolean {
  const multiplicities = placesOfDistinctPoles(poles).map((places) => places.length);
  multiplicities.sort((a, b) => b - a);
  let room = 0;
  for (const [k, multiplicity] of multiplicities.entries()) {
    room += (blockSizes[k] ?? 0) - multiplicity;
    if (room < 0) return false;
  }
  return true;
}

/** For each of `leaders`, its partner among `values` in the pairing of least total squared distance. */
export function partnersOf(leaders: readonly Complex[], values: readonly Complex[]): Complex[] {
  return Array.from(pairByDistance(leaders, values), (k) => values[k]);
}

/** The distance between two poles, over the larger of 1 and the wanted one's modulus. */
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
  const isUndamped = Math.abs(re) < SAME_POLE * Math.abs(im);
  return `${formatNumber(isUndamped ? 0 : re, 6)} ± ${formatNumber(Math.abs(im), 6)}i`;
}
