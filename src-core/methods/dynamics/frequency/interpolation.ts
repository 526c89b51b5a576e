/**
 * A fine grid from few solves, by interpolants on bands of it. The paper leaves the error control open; ours accepts a
 * band when its last two Newton terms are within the tolerance at all its frequencies, and otherwise halves it.
 */
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { formatFrequency } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import type { Complex, ComplexTensor } from '../../../linalg/types';
import { geomspace, indexOfMaximum, linspace, maximum, minimum, sortedIndices, vectorOf } from '../../../linalg/vector';
import { continuousPole, pointAt } from '../roots/poles';
import { emptyResponse, pointsAt } from './evaluator';
import { evaluateInterpolant, interpolate, realize } from './interpolant';
import type { Plant } from '../plant/rational-plant';

export type Placement = 'chebyshev' | 'linear' | 'loglinear';

export interface Piece {
  range: [number, number];
  points: Float64Array;
  cancelPoles: Complex[];
  cancelZeros: Complex[];
}

export interface Interpolated {
  response: ComplexTensor;
  pieces: Piece[];
  /** Those of discarded pieces included. */
  factorizations: number;
}

// These three were tuned together on the model-reduction benchmarks of Chahlaoui and Van Dooren (2002).
const POINTS = 12;
const MAX_CANCELLED = 3;
/** A pole is close if it lies in the ellipse around the band whose semi-axes sum to tolerance^CLOSENESS half-widths. */
const CLOSENESS = -0.115;

/** In Leja's order, each as far as possible from those before, which keeps the Newton terms from growing. */
function placePoints(from: number, to: number, placement: Placement): Float64Array {
  const chebyshev = (k: number): number =>
    (from + to) / 2 + ((to - from) / 2) * Math.cos(((k + 0.5) * Math.PI) / POINTS);
  const all =
    placement === 'chebyshev'
      ? vectorOf(POINTS, chebyshev)
      : (placement === 'linear' ? linspace : geomspace)(from, to, POINTS);
  const spread = new Float64Array(POINTS);
  return vectorOf(POINTS, () => {
    const chosen = all[indexOfMaximum(spread)];
    all.forEach((point, k) => (spread[k] += Math.log(Math.abs(point - chosen))));
    return chosen;
  });
}

function closePoles(poles: readonly Complex[], from: number, to: number, tolerance: number, dt?: number): Complex[] {
  const rho = tolerance ** CLOSENESS;
  const reach = ((rho + 1 / rho) * (to - from)) / 2;
  return poles.filter((pole) => {
    const s = continuousPole(pole, dt);
    // A sampled pole repeats along the axis; the copy that matters is the one nearest the band.
    const im = dt ? s.im + ((2 * Math.PI) / dt) * Math.round((((from + to) / 2 - s.im) * dt) / (2 * Math.PI)) : s.im;
    return Math.hypot(s.re, im - from) + Math.hypot(s.re, im - to) < reach;
  });
}

export function interpolateAdaptively(
  plant: Plant,
  frequencies: Float64Array,
  { tolerance, placement }: { tolerance: number; placement: Placement },
  progress: Context['progress'],
): Interpolated {
  const { dt } = plant;
  const model = realize(plant);
  const poles = [...new Set(plant.roots().map((entry) => entry.poles))]
    .flat()
    .filter(
      (pole, k, all) =>
        plant.model.kind !== 'transfer-function' || all.findIndex((other) => complex.distance(pole, other) === 0) === k,
    );
  const outcome: Interpolated = {
    response: emptyResponse(frequencies.length, plant.outputs, plant.inputs),
    pieces: [],
    factorizations: 0,
  };
  const size = plant.outputs * plant.inputs;
  let done = 0;

  /** Fills in the listed places from an interpolant through `points`, if that is accurate or `force`d. */
  function attempt(places: number[], points: Float64Array, cancelPoles: Complex[], force: boolean): boolean {
    outcome.factorizations += points.length;
    const interpolant = interpolate(model, complex.toList(pointsAt(points, dt)), cancelPoles, []);
    if (!interpolant) return false;
    const { response, tail } = evaluateInterpolant(
      interpolant,
      pointsAt(
        places.map((k) => frequencies[k]),
        dt,
      ),
    );
    if (!force && !(maximum(tail) <= tolerance)) return false;
    for (const part of ['re', 'im'] as const) {
      places.forEach((place, k) =>
        outcome.response[part].set(response[part].subarray(k * size, (k + 1) * size), place * size),
      );
    }
    progress((done += places.length) / frequencies.length, 'Interpolating');
    return true;
  }

  function cover(places: number[]): void {
    const from = frequencies[places[0]];
    const to = frequencies[places[places.length - 1]];
    if (places.length <= POINTS || from === to) {
      for (const k of places)
        if (!attempt([k], Float64Array.of(frequencies[k]), [], true)) outcome.response.re[k * size] = NaN;
      return;
    }
    const cancelPoles = closePoles(poles, from, to, tolerance, dt);
    if (cancelPoles.length <= MAX_CANCELLED && (from > 0 || placement !== 'loglinear')) {
      const points = placePoints(from, to, placement);
      if (attempt(places, points, cancelPoles, false))
        return void outcome.pieces.push({ range: [from, to], points, cancelPoles, cancelZeros: [] });
    }
    cover(places.slice(0, places.length >> 1));
    cover(places.slice(places.length >> 1));
  }

  cover(sortedIndices(frequencies));
  return outcome;
}

/** The one interpolant that the user specifies, however poor, and the size of its last terms. */
export function interpolateOnce(plant: Plant, frequencies: Float64Array, piece: Omit<Piece, 'range'>): Interpolated {
  const { points, cancelPoles, cancelZeros } = piece;
  if (points.length === 0) refuseOption('points', 'The option "points" needs at least one frequency.');
  const clash = points.find((point) =>
    cancelZeros.some((zero) => complex.distance(zero, pointAt(point, plant.dt)) <= 1e-14 * complex.abs(zero)),
  );
  if (clash !== undefined)
    refuseOption(
      'points',
      `The point at ${formatFrequency(clash)} lies on a cancelled zero, which cannot be divided out there.`,
    );
  const interpolant =
    interpolate(realize(plant), complex.toList(pointsAt(points, plant.dt)), cancelPoles, cancelZeros) ??
    refuseOption('points', 'One of the points is a pole of the model, where the response is infinite.');
  return {
    response: evaluateInterpolant(interpolant, pointsAt(frequencies, plant.dt)).response,
    pieces: [{ range: [minimum(frequencies), maximum(frequencies)], ...piece }],
    factorizations: points.filter((point, m) => point !== points[m - 1]).length,
  };
}
