/** Which of the open-loop poles move. */
import { refuseOption } from '../../base/errors';
import { counted, formatComplex } from '../../base/format';
import * as complex from '../../linalg/complex';
import type { Complex } from '../../linalg/types';
import { indexOfMinimum, indices, maximum } from '../../linalg/vector';
import { cheapestAssignment, pairByDistance } from '../../numerics/assignment';
import type { IsolatedModes } from './isolation';
import { modeText } from './poles';
import type { PlacementProblem } from './problem';
import { refuseUnreached, type PoleRequest } from './request';

/** An entry of `move` may be typed to a few digits, so it may miss by this share of its pole. */
const TYPING_TOLERANCE = 0.01;
/** It may miss by this share of the spectral radius too, so that 0 names a pole that rounding has moved. */
const RADIUS_TOLERANCE = 1e-6;
/** The copies of a repeated pair agree to this share of their size. */
const COPY_TOLERANCE = 1e-6;
/** Poles that differ by less than this share of the spectral radius count as a tie. */
const TIE = 1e-11;

const spectralRadius = (values: readonly Complex[]): number => maximum(values.map(complex.abs));

/**
 * The places of the open-loop poles that `move` names. Of two alike, it takes the one that can be
 * moved. Refuses an entry that names no pole, or one that another entry has named.
 */
export function matchMove(
  move: readonly Complex[],
  values: readonly Complex[],
  isMovable: (place: number) => boolean = () => true,
  radius: number = spectralRadius(values),
): number[] {
  const cost = (i: number, k: number): number => {
    const penalty = isMovable(k) ? 0 : TIE * radius;
    return (complex.distance(move[i], values[k]) + penalty) ** 2;
  };
  const isNear = (pole: Complex, k: number): boolean => {
    const slack = TYPING_TOLERANCE * complex.abs(values[k]) + RADIUS_TOLERANCE * radius;
    return complex.distance(pole, values[k]) <= slack;
  };
  const nearestTo = (pole: Complex): number => indexOfMinimum(values.map((value) => complex.distance(pole, value)));
  const nearestText = (pole: Complex): string => formatComplex(values[nearestTo(pole)], 6);

  const places = Array.from(cheapestAssignment(move.length, values.length, cost));
  const stray = move.find((pole) => !isNear(pole, nearestTo(pole)));
  if (stray) {
    refuseOption(
      'move',
      `${formatComplex(stray, 6)} in "move" is no open-loop pole. The nearest is ${nearestText(stray)}.`,
    );
  }
  const surplus = move.find((pole, i) => !isNear(pole, places[i]));
  if (surplus) {
    refuseOption(
      'move',
      `${formatComplex(surplus, 6)} in "move" is no further open-loop pole. ` +
        `The nearest is ${nearestText(surplus)}, which another entry names already.`,
    );
  }
  return places;
}

/**
 * The places of all poles, the least stable first; of equally stable ones, the slowest. Pairs stay
 * together.
 */
function leastStableFirst(values: readonly Complex[], dt?: number): number[] {
  const tie = TIE * spectralRadius(values);
  const growth = values.map((value) => (dt ? complex.abs(value) : value.re));
  const speed = values.map((value) => Math.abs(dt ? complex.angle(value) : value.im));
  return indices(values.length).sort((i, j) => {
    if (Math.abs(growth[j] - growth[i]) > tie) return growth[j] - growth[i];
    return speed[i] - speed[j] || i - j;
  });
}

function refuseSplitPair(pole: Complex, { move, poles }: PoleRequest): never {
  const moved = move ? 'these poles' : `the ${counted(poles.length, 'least stable pole')}`;
  refuseOption(
    move ? 'move' : 'poles',
    `Moving ${moved} splits the conjugate pair ${modeText(pole)}. ` +
      'Move both of its poles or neither, naming them in "move".',
  );
}

/**
 * The `chosen` places, with halves of two copies of a repeated pair exchanged for one whole copy.
 * Refuses any other half of a pair. `values` hold each pair side by side, its upper member first.
 */
function withWholePairs(values: readonly Complex[], chosen: readonly number[], request: PoleRequest): number[] {
  const whole = [...chosen];
  const partnerOf = (k: number): number => k + Math.sign(values[k].im);
  const isLone = (k: number): boolean => !whole.includes(partnerOf(k));
  for (const k of chosen) {
    if (!whole.includes(k) || !isLone(k)) continue;
    const partner = values[partnerOf(k)];
    const isCopy = (j: number): boolean =>
      complex.distance(values[j], partner) <= COPY_TOLERANCE * complex.abs(partner);
    const twin = whole.findIndex((j) => j !== k && isLone(j) && isCopy(j));
    if (twin < 0) refuseSplitPair(partner, request);
    whole[twin] = partnerOf(k);
  }
  return whole;
}

interface ModeChoice {
  problem: PlacementProblem;
  movedPoles: Complex[];
  /** The least stable first. */
  keptPoles: Complex[];
  uncontrollablePoles: Complex[];
}

/**
 * Takes the poles that `move` names, or else the least stable controllable ones. `hidden` lists the
 * places in `values` that are known to be uncontrollable. Others show themselves only once they are
 * isolated, and then the choice is made again.
 */
export function chooseModes(
  values: readonly Complex[],
  hidden: readonly number[],
  request: PoleRequest,
  isolate: (moved: number[]) => IsolatedModes,
): ModeChoice {
  const { poles, move, dt, radius } = request;
  const uncontrollable = new Set(hidden);
  const order = leastStableFirst(values, dt);
  const isMovable = (k: number): boolean => !uncontrollable.has(k);
  const polesAt = (places: Iterable<number>): Complex[] => Array.from(places, (k) => values[k]);

  function choose(): number[] {
    if (move) return matchMove(move, values, isMovable, radius);
    const movable = order.filter(isMovable);
    if (movable.length >= poles.length) return movable.slice(0, poles.length);
    const remedy = movable.length > 0 ? `Ask for at most ${counted(movable.length, 'pole')}.` : undefined;
    refuseUnreached(polesAt(uncontrollable), request, remedy);
  }

  for (;;) {
    const moved = withWholePairs(values, choose(), request);
    const stuck = moved.filter((k) => !isMovable(k));
    if (stuck.length > 0) refuseUnreached(polesAt(stuck), request);
    const { problem, unreached } = isolate(moved);
    if (unreached.length === 0) {
      return {
        problem,
        movedPoles: polesAt(moved),
        keptPoles: polesAt(order.filter((k) => !moved.includes(k))),
        uncontrollablePoles: polesAt(uncontrollable),
      };
    }
    for (const j of pairByDistance(unreached, polesAt(moved))) uncontrollable.add(moved[j]);
  }
}
