/** Which open-loop poles move, and the refusals of a request that cannot be met. */
import { refuse, refuseOption } from '../../base/errors';
import { counted, formatComplex } from '../../base/format';
import * as complex from '../../linalg/complex';
import type { Complex } from '../../linalg/types';
import { indexOfMinimum, indices, maximum } from '../../linalg/vector';
import { cheapestAssignment, pairByDistance } from '../../numerics/assignment';
import type { Isolated } from './modes';
import { groupPoles, modeText } from './poles';
import type { Problem } from './problem';

export interface Request {
  poles: Complex[];
  move?: Complex[];
  observer?: boolean;
  rankTolerance?: number;
  /** The sample time; absent in continuous time. */
  dt?: number;
  /** The spectral radius, where only some of the poles are known. */
  radius?: number;
}

/** An entry of `move` may be typed to a few digits: it may miss by this share of itself and of the spectral radius. */
const TYPED = 0.01;
const OF_RADIUS = 1e-6;
/** Poles that differ by less than this share of the spectral radius count as alike. */
const TIE = 1e-11;

export function validateRequest({ poles, move }: Request, states: number): void {
  if (poles.length > states) {
    refuseOption(
      'poles',
      `Too many poles: ${poles.length} are asked for, but the model has ${counted(states, 'state')}.`,
    );
  }
  if (poles.length === 0) refuseOption('poles', 'Give at least one pole to place.');
  groupPoles(poles);
  if (move && move.length !== poles.length) {
    refuseOption(
      'move',
      `"move" lists ${counted(move.length, 'open-loop pole')} and "poles" lists ${poles.length}, so one of them has too ` +
        'many. They must be equally long, with both conjugates of each pair.',
    );
  }
}

export function refuseUnreached(modes: readonly Complex[], request: Request, remedy: string = ''): never {
  const names = [...new Set(modes.map(modeText))];
  const list = names.slice(0, 4).join(', ') + (names.length > 4 ? ` and ${names.length - 4} more` : '');
  const [subject, them] = names.length > 1 ? [`The modes at ${list} are`, 'them'] : [`The mode at ${list} is`, 'it'];
  const cause = request.observer ? `observable: no output sees ${them}` : `controllable: no input reaches ${them}`;
  refuse(
    'no-solution',
    `${subject} not ${cause}, so no gain can move ${them}. ${remedy || `Add or move ${request.observer ? 'a sensor' : 'an actuator'}.`}`,
    request.move ? 'options.move' : 'options.poles',
  );
}

const radiusOf = (values: readonly Complex[]): number => maximum(values.map(complex.abs));

/** The places of the open-loop poles that `move` names. Of two alike, it takes the one that can be moved. */
export function matchMove(
  move: readonly Complex[],
  values: readonly Complex[],
  isMovable: (index: number) => boolean = () => true,
  radius: number = radiusOf(values),
): number[] {
  const cost = (i: number, k: number): number =>
    complex.distance(move[i], values[k]) + (isMovable(k) ? 0 : TIE * radius);
  const places = Array.from(cheapestAssignment(move.length, values.length, (i, k) => cost(i, k) ** 2));
  const isNear = (pole: Complex, k: number): boolean =>
    complex.distance(pole, values[k]) <= TYPED * complex.abs(values[k]) + OF_RADIUS * radius;
  const nearestTo = (pole: Complex): number => indexOfMinimum(values.map((value) => complex.distance(pole, value)));
  const stray = move.find((pole) => !isNear(pole, nearestTo(pole))) ?? move.find((pole, i) => !isNear(pole, places[i]));
  if (!stray) return places;
  const nearest = nearestTo(stray);
  refuseOption(
    'move',
    `${formatComplex(stray, 6)} in "move" is no ${isNear(stray, nearest) ? 'further ' : ''}open-loop pole. The nearest is ` +
      `${formatComplex(values[nearest], 6)}${isNear(stray, nearest) ? ', which another entry names already' : ''}.`,
  );
}

/** The places of all poles, the least stable first; of equally stable ones, the slowest. Pairs stay together. */
function byInstability(values: readonly Complex[], dt?: number): number[] {
  const tie = TIE * radiusOf(values);
  const growth = values.map((value) => (dt ? complex.abs(value) : value.re));
  const speed = values.map((value) => Math.abs(dt ? complex.angle(value) : value.im));
  return indices(values.length).sort((i, j) =>
    Math.abs(growth[j] - growth[i]) > tie ? growth[j] - growth[i] : speed[i] - speed[j] || i - j,
  );
}

/** `values` hold each pair side by side, its upper member first. Of repeated pairs, the choice is made whole. */
function requireWholePairs(values: readonly Complex[], moved: readonly number[], request: Request): number[] {
  const partnerOf = (k: number): number => k + Math.sign(values[k].im);
  const whole = [...moved];
  const isLone = (k: number): boolean => !whole.includes(partnerOf(k));
  for (const k of moved) {
    if (!whole.includes(k) || !isLone(k)) continue;
    const partner = values[partnerOf(k)];
    const twin = whole.findIndex(
      (j) => j !== k && isLone(j) && complex.distance(values[j], partner) <= OF_RADIUS * complex.abs(partner),
    );
    if (twin < 0) {
      refuseOption(
        request.move ? 'move' : 'poles',
        `Moving ${request.move ? 'these poles' : `the ${counted(moved.length, 'least stable pole')}`} splits the conjugate pair ` +
          `${modeText(partner)}. Move both of its poles or neither, naming them in "move".`,
      );
    }
    whole[twin] = partnerOf(k);
  }
  return whole;
}

export interface Choice {
  problem: Problem;
  movedPoles: Complex[];
  /** The least stable first. */
  keptPoles: Complex[];
  uncontrollablePoles: Complex[];
}

/**
 * Takes the poles that `move` names, or else the least stable controllable ones. `hidden` lists those known to be
 * uncontrollable; others show themselves only once they are isolated, and then the choice is made again.
 */
export function chooseModes(
  values: readonly Complex[],
  hidden: readonly number[],
  request: Request,
  isolate: (moved: number[]) => Isolated,
): Choice {
  const { poles, move, dt } = request;
  const fixed = new Set(hidden);
  const order = byInstability(values, dt);
  const isMovable = (k: number): boolean => !fixed.has(k);
  const at = (places: Iterable<number>): Complex[] => Array.from(places, (k) => values[k]);
  for (;;) {
    const chosen = move
      ? matchMove(move, values, isMovable, request.radius)
      : order.filter(isMovable).slice(0, poles.length);
    if (chosen.length < poles.length) {
      refuseUnreached(
        at(fixed),
        request,
        chosen.length > 0 ? `Ask for at most ${counted(chosen.length, 'pole')}.` : '',
      );
    }
    const moved = requireWholePairs(values, chosen, request);
    if (!moved.every(isMovable)) refuseUnreached(at(moved.filter((k) => fixed.has(k))), request);
    const { problem, unreached } = isolate(moved);
    if (unreached.length === 0) {
      const keptPoles = at(order.filter((k) => !moved.includes(k)));
      return { problem, movedPoles: at(moved), keptPoles, uncontrollablePoles: at(fixed) };
    }
    for (const j of pairByDistance(unreached, at(moved))) fixed.add(moved[j]);
  }
}
