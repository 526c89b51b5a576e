/** The phase of a response in degrees, with its whole turns chosen from the plant's roots or along the grid. */
import * as complex from '../../../linalg/complex';
import type { Complex, ComplexTensor, Tensor } from '../../../linalg/types';
import { geomspace, minimum, sortedIndices, sum, vectorOf, type Vector } from '../../../linalg/vector';
import { naturalFrequency, nyquistFrequency, pointAt } from '../roots/poles';
import { isAtOrigin, type ChannelRoots } from './channel-roots';
import type { Plant } from './plant';

const TURN = 2 * Math.PI;
/** Degrees in a radian. */
export const DEGREES = 180 / Math.PI;
/** A root within this share of its modulus from the axis or circle counts as just stable. */
const BOUNDARY_TOLERANCE = 1e-8;
/**
 * Such a root is moved this share of its modulus inside the boundary, so that its phase turns as a
 * stable one's.
 */
const JUST_INSIDE = 1e-14;
/** A root within this share of its modulus from the axis or circle counts as just stable. */

/** Σ Arg(1 - a x) over the list, as one product whose passes through the negative axis are counted. */
function angleSum(list: readonly Complex[]): (x: Complex) => number {
  const { re: a, im: b } = complex.toVector(list);
  return ({ re: x, im: y }) => {
    let re = 1;
    let im = 0;
    let turns = 0;
    for (let k = 0; k < a.length; k++) {
      const c = 1 - a[k] * x + b[k] * y;
      const d = -a[k] * y - b[k] * x;
      const next = re * d + im * c;
      // The signs are as good as random, so they are counted without branches.
      const below = +(im < 0);
      const ahead = +(next < 0) - below;
      turns += ahead * +(below === +(d < 0));
      re = re * c - im * d;
      im = next;
      const size = Math.abs(re) + Math.abs(im);
      if (size < 1e100 && size > 1e-100) continue;
      re = size > 0 ? re / size : 1;
      im = size > 0 ? im / size : 0;
    }
    return Math.atan2(im + 0, re) + TURN * turns;
  };
}

const reciprocal = (root: Complex): Complex => complex.divide(complex.of(1), root);

/** An angle in radians, as a function of ω. */
type AngleFunction = (frequency: number) => number;

function continuousAngle(atOrigin: readonly Complex[], others: readonly Complex[]): AngleFunction {
  const offTheAxis = (root: Complex): Complex => {
    const size = complex.abs(root);
    return Math.abs(root.re) > BOUNDARY_TOLERANCE * size ? root : complex.of(-JUST_INSIDE * size, root.im);
  };
  const angles = angleSum(others.map(offTheAxis).map(reciprocal));
  // jω - r, followed down from its 90° at high frequency: exact also for a slow root that only counts as zero.
  const originAngle = (w: number): number =>
    atOrigin.reduce((total, root) => total + Math.PI / 2 + Math.atan2(root.re, w - root.im), 0);
  return (w) => angles(complex.of(0, w)) + originAngle(w);
}

/** A factor z - r is z(1 - r/z) for a root inside the unit circle, and -r(1 - z/r) for one outside it. */
function sampledAngle(rootsAtOne: number, others: readonly Complex[], dt: number): AngleFunction {
  const inside = others.filter((root) => complex.abs(root) <= 1 + BOUNDARY_TOLERANCE);
  const outside = others.filter((root) => complex.abs(root) > 1 + BOUNDARY_TOLERANCE);
  const offTheCircle = (root: Complex): Complex =>
    complex.scale(root, Math.min(1, (1 - JUST_INSIDE) / complex.abs(root)));
  const inner = angleSum(inside.map(offTheCircle));
  const outer = angleSum(outside.map(reciprocal));
  const atRest = inner(complex.of(1)) + outer(complex.of(1));
  return (w) => {
    const z = pointAt(w, dt);
    const ofOthers = inside.length * w * dt + inner(complex.conjugate(z)) + outer(z) - atRest;
    return ofOthers + (rootsAtOne * (Math.PI + w * dt)) / 2;
  };
}

/** The angle of the product of the factors of a channel's poles, or of its zeros, followed from ω = 0. */
function factorAngle(list: readonly Complex[], channel: ChannelRoots, dt?: number): AngleFunction {
  const atOrigin = list.filter((root) => isAtOrigin(root, channel, dt));
  const others = list.filter((root) => !isAtOrigin(root, channel, dt));
  return dt ? sampledAngle(atOrigin.length, others, dt) : continuousAngle(atOrigin, others);
}

/** Frequencies around the slowest pole, at which the sign of each channel's gain is read. */
function signFrequencies(roots: readonly ChannelRoots[], dt?: number): Float64Array {
  const poleFrequencies = roots
    .flatMap((channel) => channel.poles.filter((pole) => !isAtOrigin(pole, channel, dt)))
    .map((pole) => naturalFrequency(pole, dt))
    .filter(Number.isFinite);
  const nyquist = nyquistFrequency(dt);
  const slowest = Math.min(minimum(poleFrequencies), nyquist);
  const centre = Number.isFinite(slowest) ? slowest : 1;
  // The odd factors keep these off round frequencies, where a model may have an undamped root.
  return geomspace(0.137 * centre, Math.min(2.93 * centre, 0.93 * nyquist), 7);
}

/**
 * Phase that starts at the low-frequency asymptote and does not depend on the grid. For an entry k
 * s^(-ν) Π(1 - s/z)/Π(1 - s/p) it is 0 or -180 by the sign of k, less 90ν, plus the factors'
 * angles, each followed from ω = 0. That sum only picks the turn; the angle itself is the
 * response's. O(n) a frequency and entry.
 */
export function phaseFromRoots(
  plant: Pick<Plant, 'dt' | 'response' | 'roots'>,
  frequencies: Vector,
  response: ComplexTensor,
): Tensor {
  const { dt } = plant;
  const roots = plant.roots();
  const probed = signFrequencies(roots, dt);
  const probes = plant.response(probed);
  const data = new Float64Array(response.re.length);
  // The channels of a state-space model share one list of poles, whose angles are then found once.
  const lagsByPoles = new Map<Complex[], Float64Array>();

  roots.forEach((entry, channel) => {
    const lead = factorAngle(entry.zeros, entry, dt);
    const lag = factorAngle(entry.poles, entry, dt);
    const lags = lagsByPoles.get(entry.poles) ?? vectorOf(frequencies.length, (k) => lag(frequencies[k]));
    lagsByPoles.set(entry.poles, lags);

    const angleAt = ({ re, im }: ComplexTensor, k: number): number =>
      Math.atan2(im[k * roots.length + channel], re[k * roots.length + channel]);
    const votesForPositive = probed.map((w, k) => Math.cos(angleAt(probes, k) - lead(w) + lag(w)) || 0);
    const angleOfGain = sum(votesForPositive) < 0 ? -Math.PI : 0;

    for (let k = 0; k < frequencies.length; k++) {
      const at = k * roots.length + channel;
      if (response.re[at] === 0 && response.im[at] === 0) continue;
      const angle = angleAt(response, k);
      const expected = angleOfGain + lead(frequencies[k]) - lags[k];
      data[at] = DEGREES * (angle + TURN * Math.round((expected - angle) / TURN));
    }
  });
  return { shape: response.shape, data };
}

/** Without the roots, the phase at the lowest frequency is taken in the turn about this one: (-225°, 135°]. */
const USUAL_FIRST_PHASE = -45;

/**
 * Phase that takes the shortest step from each frequency to the next higher one, so a coarse grid
 * can lose turns.
 */
export function phaseAlongGrid(frequencies: Vector, response: ComplexTensor): Tensor {
  const channels = response.shape[1] * response.shape[2];
  const data = new Float64Array(response.re.length);
  const order = sortedIndices(frequencies);
  for (let channel = 0; channel < channels; channel++) {
    let previous = USUAL_FIRST_PHASE;
    for (const k of order) {
      const at = k * channels + channel;
      if (response.re[at] === 0 && response.im[at] === 0) continue;
      const angle = DEGREES * Math.atan2(response.im[at], response.re[at]);
      data[at] = angle + 360 * Math.floor((previous - angle) / 360 + 0.5);
      previous = data[at];
    }
  }
  return { shape: response.shape, data };
}
