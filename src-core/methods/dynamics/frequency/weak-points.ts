/**
 * The modal and Hessenberg forms are accurate relative to their largest terms, so they lose a response far down its
 * roll-off. The frequencies at which some channel is weakest are solved again directly, in growing batches, until a
 * batch needs no correction.
 */
import type { ComplexTensor } from '../../../linalg/types';
import { sortedIndices } from '../../../linalg/vector';
import { boundedResponse } from './bounded';
import { pointsAt, pointwise } from './evaluator';
import type { Plant } from '../plant/rational-plant';

/** A batch whose entries are all this accurate is the last. */
const ACCURATE = 1e-7;
/** The work allowed, as the number of solves times the cube of the order: about a second. */
const BUDGET = 3e8;
/** A response above this share of its channel's peak has digits to spare. */
const WEAK = 1e-4;

/** At each frequency, the least ratio of a channel's gain to that channel's peak. */
function strengths({ shape: [count, outputs, inputs], re, im }: ComplexTensor): Float64Array {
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

/** Corrects `response` in place, and returns how many frequencies that took. */
export function mendWeakPoints(plant: Plant, frequencies: Float64Array, response: ComplexTensor): number {
  const channels = plant.outputs * plant.inputs;
  const system = plant.system()!;
  const strength = strengths(response);
  const affordable = Math.floor(BUDGET / Math.max(30, system.A.rows) ** 3);
  const weak = sortedIndices(strength)
    .filter((k) => strength[k] < WEAK)
    .slice(0, affordable);
  const solve = pointwise(plant.outputs, plant.inputs, (s) => boundedResponse(system, s)?.value ?? null);
  let mended = 0;
  for (let size = 1; mended < weak.length; size *= 2) {
    const batch = weak.slice(mended, mended + size);
    const direct = solve(
      pointsAt(
        batch.map((k) => frequencies[k]),
        plant.dt,
      ),
    );
    const places = batch.flatMap((k) => Array.from({ length: channels }, (_, channel) => k * channels + channel));
    const isOff = (place: number, k: number): boolean => {
      const gain = Math.hypot(direct.re[k], direct.im[k]);
      return (
        gain > 0 && Math.hypot(direct.re[k] - response.re[place], direct.im[k] - response.im[place]) > ACCURATE * gain
      );
    };
    if (!places.some(isOff)) break;
    places.forEach((place, k) => {
      response.re[place] = direct.re[k];
      response.im[place] = direct.im[k];
    });
    mended += batch.length;
  }
  return mended;
}
