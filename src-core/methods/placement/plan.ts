/** From a plant and a request to the controllable problem that a method solves. */
import { refuse } from '../../base/errors';
import * as complex from '../../linalg/complex';
import { eigenvalues } from '../../linalg/eigen';
import { columnRange, identity, scaleSides, sideBySide, transpose } from '../../linalg/matrix';
import { multiply } from '../../linalg/product';
import { qr } from '../../linalg/qr';
import { realSchur } from '../../linalg/schur';
import type { Complex, Matrix } from '../../linalg/types';
import { indices } from '../../linalg/vector';
import { pairByDistance, sharpenValues } from '../../numerics/assignment';
import { SPLIT_MARGIN } from '../dynamics/roots/poles';
import { resolvePoles } from '../dynamics/roots/system-poles';
import {
  coordinatesIn,
  isolateModes,
  modesOf,
  scalePlant,
  uncontrollablePart,
  type Isolated,
  type ScaledPlant,
} from './modes';
import { relativeMiss } from './poles';
import { problemOf, type Problem } from './problem';
import { chooseModes, matchMove, refuseUnreached, validateRequest, type Request } from './selection';

export interface Plan {
  problem: Problem;
  /** Where each pole of the problem stands in the request. The others are uncontrollable poles that a full list holds. */
  places: number[];
  /** The open-loop poles that the request replaces. */
  movedPoles(): Complex[];
  keptPoles: Complex[];
  uncontrollablePoles: Complex[];
  /** Of the whole plant. */
  blockSizes: number[];
  /** For a full list: the model's orthogonal Schur vectors from those of the problem. */
  schurVectors?(Q: Matrix): Matrix;
}

/** How closely a full list has to hold the uncontrollable poles. */
const HELD = 1e-6;

/** Of its distance from s = 0 or z = 1: a value that is farther from every pole is no mode, but comes of rounding. */
const NO_POLE = 0.1;

/** Each `hidden` pole must be its entry of `listed`. The staircase's values are rough, so the plant's own count too. */
function requireHeld(hidden: Complex[], listed: Complex[], plant: ScaledPlant, request: Request): void {
  const isHeld = (value: Complex, k: number): boolean => relativeMiss(listed[k], value) <= HELD;
  if (hidden.every(isHeld)) return;
  const modes = sharpenValues(hidden, resolvePoles(plant.A, request.dt)) ?? hidden;
  const missing = indices(hidden.length).filter((k) => !isHeld(hidden[k], k) && !isHeld(modes[k], k));
  if (missing.length === 0) return;
  const origin = complex.of(request.dt ? 1 : 0);
  const isPole = (k: number): boolean =>
    complex.distance(hidden[k], modes[k]) <= NO_POLE * complex.distance(hidden[k], origin) + SPLIT_MARGIN * plant.size;
  if (missing.every(isPole)) {
    const unreached = missing.map((k) => modes[k]);
    refuseUnreached(
      unreached,
      request,
      `Keep such modes in the list of poles, or ask for at most ${plant.form.order}.`,
    );
  }
  refuse(
    'no-solution',
    `The model is too nearly ${request.observer ? 'unobservable' : 'uncontrollable'} for all its poles to be moved at ` +
      'once in double precision. Move fewer of them, or reduce the model first.',
    'options.poles',
  );
}

function planAll(plant: ScaledPlant, request: Request): Plan {
  const { form, stateScales } = plant;
  if (request.move) matchMove(request.move, eigenvalues(plant.A));
  const hidden = realSchur(uncontrollablePart(form));
  const held = pairByDistance(hidden.values, request.poles);
  const listed = Array.from(held, (j) => request.poles[j]);
  requireHeld(hidden.values, listed, plant, request);
  const places = indices(request.poles.length).filter((j) => !held.includes(j));
  const poles = places.map((j) => request.poles[j]);
  const problem = problemOf(form, coordinatesIn(plant, identity(plant.A.rows)), plant.inputScales, poles);
  return {
    problem,
    places,
    movedPoles: () => eigenvalues(plant.A),
    keptPoles: [],
    uncontrollablePoles: hidden.values,
    blockSizes: form.blockSizes,
    schurVectors(Q) {
      const reached = multiply(scaleSides(stateScales, transpose(problem.coordinates), null), Q);
      const Z = sideBySide(reached, multiply(columnRange(form.Q, form.order), hidden.Z));
      // Undoing the balancing keeps the nested invariant subspaces, and QR makes their basis orthogonal again.
      return stateScales.every((scale) => scale === 1) ? Z : qr(scaleSides(stateScales, Z, null)).Q;
    },
  };
}

function planSome(plant: ScaledPlant, request: Request): Plan {
  const modes = modesOf(plant);
  const hidden = indices(plant.A.rows).slice(plant.form.order);
  const isolate = (moved: number[]): Isolated => isolateModes(plant, modes, moved, request.poles);
  const { movedPoles, ...choice } = chooseModes(modes.values, hidden, request, isolate);
  return {
    ...choice,
    movedPoles: () => movedPoles,
    places: indices(request.poles.length),
    blockSizes: plant.form.blockSizes,
  };
}

/** O(n³). Refuses a request that no gain can meet. */
export function planPlacement(A: Matrix, B: Matrix, request: Request): Plan {
  validateRequest(request, A.rows);
  const isPartial = request.poles.length < A.rows;
  return (isPartial ? planSome : planAll)(scalePlant(A, B, isPartial, request.rankTolerance), request);
}
