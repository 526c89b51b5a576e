/** From a plant and a request to the controllable problem that a method solves. */
import { refuse } from '../../base/errors';
import * as complex from '../../linalg/complex';
import { columnRange, identity, scaleSides, sideBySide, transpose } from '../../linalg/matrix';
import { multiply } from '../../linalg/product';
import { qr } from '../../linalg/qr';
import type { Complex, Matrix } from '../../linalg/types';
import { indices } from '../../linalg/vector';
import { pairByDistance, sharpenValues } from '../../numerics/assignment';
import { SPLIT_MARGIN } from '../dynamics/roots/poles';
import { resolvePoles } from '../dynamics/roots/system-poles';
import { isolateModes } from './isolation';
import {
  coordinatesIn,
  openLoopModes,
  openLoopPoles,
  scaledPair,
  uncontrollableModes,
  type ControlPair,
  type ScaledPair,
} from './open-loop';
import { POLE_TOLERANCE, relativeMiss } from './poles';
import { placementProblem, type PlacementProblem } from './problem';
import { refuseUnreached, validateRequest, type PoleRequest } from './request';
import { chooseModes, matchMove } from './selection';

export interface PlacementPlan {
  problem: PlacementProblem;
  /** Where each pole of the problem stands in the request. A full list's others are uncontrollable. */
  places: number[];
  /** The open-loop poles that the request replaces. */
  movedPoles(): Complex[];
  keptPoles: Complex[];
  uncontrollablePoles: Complex[];
  /** Of the whole plant's staircase. */
  blockSizes: number[];
  /** For a full list: the model's orthogonal Schur vectors from those of the problem. */
  schurVectors?(Q: Matrix): Matrix;
}

/**
 * A value that is farther from every pole than this share of its distance from s = 0 or z = 1 is
 * no mode of the plant, but comes of rounding in the staircase.
 */
const NO_POLE = 0.1;

/**
 * Refuses unless each uncontrollable pole is its entry of `listed`. The staircase's values of them
 * are rough, so the plant's own poles count too.
 */
function requireListed(rough: Complex[], listed: Complex[], pair: ScaledPair, request: PoleRequest): void {
  const isListed = (value: Complex, k: number): boolean => relativeMiss(listed[k], value) <= POLE_TOLERANCE;
  if (rough.every(isListed)) return;
  const sharp = sharpenValues(rough, resolvePoles(pair.A, request.dt)) ?? rough;
  const missing = indices(rough.length).filter((k) => !isListed(rough[k], k) && !isListed(sharp[k], k));
  if (missing.length === 0) return;

  const origin = complex.of(request.dt ? 1 : 0);
  const isTruePole = (k: number): boolean => {
    const slack = NO_POLE * complex.distance(rough[k], origin) + SPLIT_MARGIN * pair.size;
    return complex.distance(rough[k], sharp[k]) <= slack;
  };
  if (missing.every(isTruePole)) {
    const unreached = missing.map((k) => sharp[k]);
    const remedy = `Keep such modes in the list of poles, or ask for at most ${pair.form.order}.`;
    refuseUnreached(unreached, request, remedy);
  }
  const fault = request.observer ? 'unobservable' : 'uncontrollable';
  refuse(
    'no-solution',
    `The model is too nearly ${fault} for all its poles to be moved at once in double precision. ` +
      'Move fewer of them, or reduce the model first.',
    'options.poles',
  );
}

function planFullList(pair: ScaledPair, request: PoleRequest): PlacementPlan {
  const { form, stateScales } = pair;
  // All poles move, so this only refuses a `move` that names something else.
  if (request.move) matchMove(request.move, openLoopPoles(pair));

  const hidden = uncontrollableModes(pair);
  const hiddenPlaces = pairByDistance(hidden.values, request.poles);
  const listed = Array.from(hiddenPlaces, (j) => request.poles[j]);
  requireListed(hidden.values, listed, pair, request);

  const places = indices(request.poles.length).filter((j) => !hiddenPlaces.includes(j));
  const poles = places.map((j) => request.poles[j]);
  const coordinates = coordinatesIn(pair, identity(pair.A.rows));
  const problem = placementProblem(form, coordinates, pair.inputScales, poles);
  return {
    problem,
    places,
    movedPoles: () => openLoopPoles(pair),
    keptPoles: [],
    uncontrollablePoles: hidden.values,
    blockSizes: form.blockSizes,
    schurVectors(Q) {
      const reached = multiply(scaleSides(stateScales, transpose(problem.coordinates), null), Q);
      const Z = sideBySide(reached, multiply(columnRange(form.Q, form.order), hidden.Z));
      if (stateScales.every((value) => value === 1)) return Z;
      // Undoing the balancing keeps the nested invariant subspaces, and QR makes their basis orthogonal.
      return qr(scaleSides(stateScales, Z, null)).Q;
    },
  };
}

function planPartialList(pair: ScaledPair, request: PoleRequest): PlacementPlan {
  const { values } = openLoopModes(pair);
  const hidden = indices(pair.A.rows).slice(pair.form.order);
  const choice = chooseModes(values, hidden, request, (moved) => isolateModes(pair, moved, request.poles));
  return {
    ...choice,
    movedPoles: () => choice.movedPoles,
    places: indices(request.poles.length),
    blockSizes: pair.form.blockSizes,
  };
}

/**
 * Decides which poles move, and reduces the plant to the part that moves them. Refuses a request
 * that no gain can meet. O(n³); a further partial list on the same `pair` costs O(n²) a moved pole.
 */
export function planPlacement(pair: ControlPair, request: PoleRequest): PlacementPlan {
  validateRequest(request, pair.A.rows);
  const isPartial = request.poles.length < pair.A.rows;
  const scaled = scaledPair(pair, isPartial, request.rankTolerance);
  return isPartial ? planPartialList(scaled, request) : planFullList(scaled, request);
}
