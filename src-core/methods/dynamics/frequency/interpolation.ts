/**
 * A fine grid of responses from few solves, by rational interpolants on bands of it. Kenney,
 * Stubberud and Laub, "A rational interpolation method to compute frequency response", 1993;
 * interpolant.ts holds their formulas.
 *
 * The paper leaves the error control open. Here a band is accepted when its last two Newton terms
 * are within the tolerance, relative to the response, at all its frequencies; otherwise it is
 * halved. A band of no more frequencies than an interpolant has points is solved directly, and a
 * frequency that is a pole gets NaN. 12 solves a band.
 */
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { formatFrequency } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import type { Complex, ComplexTensor } from '../../../linalg/types';
import { geomspace, indexOfMaximum, linspace, maximum, minimum, sortedIndices, vectorOf } from '../../../linalg/vector';
import type { FrequencyRange } from '../plant/plant';
import type { RationalPlant } from '../plant/rational-plant';
import { continuousPole, pointAt } from '../roots/poles';
import { emptyResponse, pointsAt } from './evaluator';
import { evaluateInterpolant, interpolate, resolventForm, type InterpolantValues } from './interpolant';

export type PointPlacement = 'chebyshev' | 'linear' | 'loglinear';

export interface InterpolationSettings {
  tolerance: number;
  placement: PointPlacement;
}

/** What defines one interpolant. */
export interface InterpolationData {
  /** The frequencies that it passes through, which may repeat. */
  points: Float64Array;
  cancelPoles: Complex[];
  cancelZeros: Complex[];
}

export interface InterpolatedResponse {
  response: ComplexTensor;
  /** Each accepted interpolant, with the band that it covers. */
  pieces: (InterpolationData & { range: FrequencyRange })[];
  /** Those of discarded interpolants included. */
  factorizations: number;
}

// These three were tuned together on the model-reduction benchmarks of Chahlaoui and Van Dooren (2002).

/** The points of each interpolant. */
const POINTS = 12;
/** A band with more close poles than this is halved at once. */
const MAX_CANCELLED = 3;
/**
 * A pole is close if it lies in the ellipse around the band whose semi-axes sum to
 * tolerance^CLOSENESS half-widths.
 */
const CLOSENESS = -0.115;

function placePoints([from, to]: FrequencyRange, placement: PointPlacement): Float64Array {
  if (placement === 'linear') return linspace(from, to, POINTS);
  if (placement === 'loglinear') return geomspace(from, to, POINTS);
  return vectorOf(POINTS, (k) => (from + to) / 2 + ((to - from) / 2) * Math.cos(((k + 0.5) * Math.PI) / POINTS));
}

/** Each point as far as possible from those before it, which keeps the Newton terms from growing. */
function inLejaOrder(points: Float64Array): Float64Array {
  const logDistances = new Float64Array(points.length);
  return vectorOf(points.length, () => {
    const chosen = points[indexOfMaximum(logDistances)];
    for (let k = 0; k < points.length; k++) logDistances[k] += Math.log(Math.abs(points[k] - chosen));
    return chosen;
  });
}

function closePoles(poles: readonly Complex[], [from, to]: FrequencyRange, tolerance: number, dt?: number): Complex[] {
  const rho = tolerance ** CLOSENESS;
  const majorAxis = ((rho + 1 / rho) * (to - from)) / 2;
  // A sampled pole repeats along the axis; the copy that matters is the one nearest the band.
  const nearestCopy = (frequency: number): number => {
    if (!dt) return frequency;
    const periods = Math.round((((from + to) / 2 - frequency) * dt) / (2 * Math.PI));
    return frequency + ((2 * Math.PI) / dt) * periods;
  };
  return poles.filter((pole) => {
    const s = continuousPole(pole, dt);
    const im = nearestCopy(s.im);
    return Math.hypot(s.re, im - from) + Math.hypot(s.re, im - to) < majorAxis;
  });
}

/**
 * The poles that may be cancelled. The entries of a transfer matrix each list their own, so there
 * copies go.
 */
function cancellablePoles(plant: RationalPlant): Complex[] {
  const lists = new Set(plant.roots().map(({ poles }) => poles));
  const all = [...lists].flat();
  if (plant.model.kind !== 'transfer-function') return all;
  return all.filter((pole, k) => all.findIndex((other) => complex.distance(pole, other) === 0) === k);
}

export function interpolateAdaptively(
  plant: RationalPlant,
  frequencies: Float64Array,
  { tolerance, placement }: InterpolationSettings,
  progress: Context['progress'],
): InterpolatedResponse {
  const { dt, outputs, inputs } = plant;
  const channels = outputs * inputs;
  const form = resolventForm(plant);
  const poles = cancellablePoles(plant);
  const response = emptyResponse(frequencies.length, outputs, inputs);
  const pieces: InterpolatedResponse['pieces'] = [];
  let factorizations = 0;
  let done = 0;

  /**
   * The interpolant through `points`, evaluated at the listed places of the grid; null if a point
   * is a pole.
   */
  function interpolateAt(places: number[], points: Float64Array, cancelPoles: Complex[]): InterpolantValues | null {
    factorizations += points.length;
    const interpolant = interpolate(form, complex.toList(pointsAt(points, dt)), cancelPoles, []);
    const wanted = places.map((k) => frequencies[k]);
    return interpolant && evaluateInterpolant(interpolant, pointsAt(wanted, dt));
  }

  function accept(places: number[], values: ComplexTensor): void {
    places.forEach((place, k) => {
      response.re.set(values.re.subarray(k * channels, (k + 1) * channels), place * channels);
      response.im.set(values.im.subarray(k * channels, (k + 1) * channels), place * channels);
    });
    done += places.length;
    progress(done / frequencies.length, 'Interpolating');
  }

  function solveDirectly(place: number): void {
    const solved = interpolateAt([place], Float64Array.of(frequencies[place]), []);
    if (solved) accept([place], solved.response);
    else response.re[place * channels] = NaN;
  }

  /** Whether one interpolant covered the band. */
  function tryBand(places: number[], range: FrequencyRange): boolean {
    const cancelPoles = closePoles(poles, range, tolerance, dt);
    const canPlace = range[0] > 0 || placement !== 'loglinear';
    if (cancelPoles.length > MAX_CANCELLED || !canPlace) return false;
    const points = inLejaOrder(placePoints(range, placement));
    const found = interpolateAt(places, points, cancelPoles);
    if (!found || !(maximum(found.tail) <= tolerance)) return false;
    accept(places, found.response);
    pieces.push({ range, points, cancelPoles, cancelZeros: [] });
    return true;
  }

  /** `places` are in the order of rising frequency. */
  function cover(places: number[]): void {
    const from = frequencies[places[0]];
    const to = frequencies[places[places.length - 1]];
    if (places.length <= POINTS || from === to) {
      places.forEach(solveDirectly);
    } else if (!tryBand(places, [from, to])) {
      cover(places.slice(0, places.length >> 1));
      cover(places.slice(places.length >> 1));
    }
  }

  cover(sortedIndices(frequencies));
  return { response, pieces, factorizations };
}

/**
 * The one interpolant that the user specifies, however poor. Refuses a point on a pole or on a
 * cancelled zero.
 */
export function interpolateOnce(
  plant: RationalPlant,
  frequencies: Float64Array,
  data: InterpolationData,
): InterpolatedResponse {
  const { dt } = plant;
  const { points, cancelPoles, cancelZeros } = data;
  if (points.length === 0) refuseOption('points', 'The option "points" needs at least one frequency.');
  const isOnZero = (point: number): boolean =>
    cancelZeros.some((zero) => complex.distance(zero, pointAt(point, dt)) <= 1e-14 * complex.abs(zero));
  const clash = points.find(isOnZero);
  if (clash !== undefined) {
    refuseOption(
      'points',
      `The point at ${formatFrequency(clash)} lies on a cancelled zero, which cannot be divided out there.`,
    );
  }
  const nodes = complex.toList(pointsAt(points, dt));
  const interpolant = interpolate(resolventForm(plant), nodes, cancelPoles, cancelZeros);
  if (!interpolant) refuseOption('points', 'One of the points is a pole of the model, where the response is infinite.');
  return {
    response: evaluateInterpolant(interpolant, pointsAt(frequencies, dt)).response,
    pieces: [{ range: [minimum(frequencies), maximum(frequencies)], ...data }],
    factorizations: points.filter((point, m) => point !== points[m - 1]).length,
  };
}
