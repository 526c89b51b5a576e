/**
 * The modal and Hessenberg forms are accurate relative to their largest terms, so they lose a
 * response far down its roll-off. The frequencies at which some channel is weakest are solved again
 * directly, in growing batches, until a batch needs no correction.
 */
import type { ComplexTensor } from '../../../linalg/types';
import { indices, sortedIndices } from '../../../linalg/vector';
import type { System } from '../../../models/system';
import { boundedResponse } from './bounded';
import { pointsAt, pointwise } from './evaluator';

/** A batch whose entries are all this accurate is the last. */
const ACCURATE = 1e-7;
/** The work allowed, as the number of solves times the cube of the order: about a second. */
const BUDGET = 3e8;
/** A solve of a lower order costs as much as one of this order, since overhead then dominates. */
const MIN_COSTED_ORDER = 30;
/** A response above this share of its channel's peak has digits to spare. */
const WEAK = 1e-4;

/** At each frequency, the least ratio of a channel's gain to that channel's peak. */
function relativeGains({ shape: [count, outputs, inputs], re, im }: ComplexTensor): Float64Array {
  const channels = outputs * inputs;
  const squares = re.map((value, k) => value * value + im[k] * im[k]);
  const peaks = new Float64Array(channels);
  for (let k = 0; k < squares.length; k++) peaks[k % channels] = Math.max(peaks[k % channels], squares[k]);
  const least = new Float64Array(count).fill(1);
  for (let k = 0; k < squares.length; k++) {
    const place = Math.floor(k / channels);
    if (squares[k] < least[place] * peaks[k % channels]) least[place] = squares[k] / peaks[k % channels];
  }
  return least.map(Math.sqrt);
}

/** Corrects `response` in place, and returns at how many frequencies. The system is the balanced one. */
export function mendWeakPoints(system: System, frequencies: Float64Array, response: ComplexTensor): number {
  const { A, D, dt } = system;
  const channels = D.data.length;
  const relativeGain = relativeGains(response);
  const affordable = Math.floor(BUDGET / Math.max(MIN_COSTED_ORDER, A.rows) ** 3);
  const weakestFirst = sortedIndices(relativeGain)
    .filter((k) => relativeGain[k] < WEAK)
    .slice(0, affordable);
  const solve = pointwise(D.rows, D.cols, (s) => boundedResponse(system, s)?.value ?? null);

  let mended = 0;
  for (let size = 1; mended < weakestFirst.length; size *= 2) {
    const batch = weakestFirst.slice(mended, mended + size);
    const batchFrequencies = batch.map((k) => frequencies[k]);
    const direct = solve(pointsAt(batchFrequencies, dt));
    const places = batch.flatMap((k) => indices(channels).map((channel) => k * channels + channel));
    const isInaccurate = (place: number, k: number): boolean => {
      const gain = Math.hypot(direct.re[k], direct.im[k]);
      const error = Math.hypot(direct.re[k] - response.re[place], direct.im[k] - response.im[place]);
      return gain > 0 && error > ACCURATE * gain;
    };
    if (!places.some(isInaccurate)) break;
    places.forEach((place, k) => {
      response.re[place] = direct.re[k];
      response.im[place] = direct.im[k];
    });
    mended += batch.length;
  }
  return mended;
}
