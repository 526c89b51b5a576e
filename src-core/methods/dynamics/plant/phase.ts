/**
 * Phase in degrees that starts at the low-frequency asymptote and does not depend on the grid. For an entry
 * k s^(-ν) Π(1 - s/z)/Π(1 - s/p) it is 0 or -180 by the sign of k, less 90ν, plus the factors' angles, each followed
 * from ω = 0. That sum only picks the turn; the angle itself is the response's. O(n) a frequency and entry.
 */
import * as complex from '../../../linalg/complex';
import type { Complex, ComplexTensor, Tensor } from '../../../linalg/types';
import { geomspace, sortedIndices, vectorOf, type Vector } from '../../../linalg/vector';
import { naturalFrequency, pointAt } from '../roots/poles';
import { isAtOrigin, type Roots } from './channel-roots';

const TURN = 2 * Math.PI;
export const DEGREES = 180 / Math.PI;
/** A root within this share of its modulus from the axis or circle counts as just stable. */
const BOUNDARY_TOLERANCE = 1e-8;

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

/** The angle of the product of the roots' factors, as a function of ω. */
function factorAngle(list: readonly Complex[], roots: Roots, dt?: number): (frequency: number) => number {
  const atOrigin = list.filter((root) => isAtOrigin(root, roots, dt));
  const others = list.filter((root) => !isAtOrigin(root, roots, dt));
  if (!dt) {
    const stabilize = (root: Complex): Complex =>
      Math.abs(root.re) > BOUNDARY_TOLERANCE * complex.abs(root)
        ? root
        : complex.of(-1e-14 * complex.abs(root), root.im);
    const angles = angleSum(others.map(stabilize).map(reciprocal));
    // jω - r, followed down from its 90° at high frequency: exact also for a slow root that only counts as zero.
    const originAngle = (w: number): number =>
      atOrigin.reduce((total, root) => total + Math.PI / 2 + Math.atan2(root.re, w - root.im), 0);
    return (w) => angles(complex.of(0, w)) + originAngle(w);
  }
  const inside = others.filter((root) => complex.abs(root) <= 1 + BOUNDARY_TOLERANCE);
  const inner = angleSum(inside.map((root) => complex.scale(root, Math.min(1, (1 - 1e-14) / complex.abs(root)))));
  const outer = angleSum(others.filter((root) => complex.abs(root) > 1 + BOUNDARY_TOLERANCE).map(reciprocal));
  const start = inner(complex.of(1)) + outer(complex.of(1));
  return (w) => {
    const z = pointAt(w, dt);
    return (
      inside.length * w * dt +
      inner(complex.conjugate(z)) +
      outer(z) -
      start +
      (atOrigin.length * (Math.PI + w * dt)) / 2
    );
  };
}

/** Frequencies among the model's own, at which the sign of each k is read. */
export function probeFrequencies(roots: readonly Roots[], dt?: number): Float64Array {
  const sizes = roots
    .flatMap((entry) => entry.poles.filter((pole) => !isAtOrigin(pole, entry, dt)))
    .map((pole) => naturalFrequency(pole, dt))
    .filter(Number.isFinite);
  const nyquist = dt ? Math.PI / dt : Infinity;
  const slowest = sizes.reduce((least, size) => Math.min(least, size), nyquist);
  const centre = Number.isFinite(slowest) ? slowest : 1;
  // The odd factors keep the probes off round frequencies, where a model may have an undamped root.
  return geomspace(0.137 * centre, Math.min(2.93 * centre, 0.93 * nyquist), 7);
}

/** `probes` is the response at `probeFrequencies`. */
export function modelPhase(
  frequencies: Vector,
  response: ComplexTensor,
  roots: readonly Roots[],
  probes: ComplexTensor,
  dt?: number,
): Tensor {
  const data = new Float64Array(response.re.length);
  const probed = probeFrequencies(roots, dt);
  const lags = new Map<Complex[], Float64Array>();
  roots.forEach((entry, channel) => {
    const lead = factorAngle(entry.zeros, entry, dt);
    const lag = factorAngle(entry.poles, entry, dt);
    if (!lags.has(entry.poles))
      lags.set(
        entry.poles,
        vectorOf(frequencies.length, (k) => lag(frequencies[k])),
      );
    const lagAt = lags.get(entry.poles)!;
    const angleAt = ({ re, im }: ComplexTensor, k: number): number =>
      Math.atan2(im[k * roots.length + channel], re[k * roots.length + channel]);
    const agreement = probed.reduce((total, w, k) => total + (Math.cos(angleAt(probes, k) - lead(w) + lag(w)) || 0), 0);
    for (let k = 0; k < frequencies.length; k++) {
      const at = k * roots.length + channel;
      if (response.re[at] === 0 && response.im[at] === 0) continue;
      const angle = angleAt(response, k);
      const wanted = (agreement < 0 ? -Math.PI : 0) + lead(frequencies[k]) - lagAt[k];
      data[at] = DEGREES * (angle + TURN * Math.round((wanted - angle) / TURN));
    }
  });
  return { shape: response.shape, data };
}

/** Without the roots: in (-225, 135] at the lowest frequency, then by the shortest step to each higher one. */
export function gridPhase(frequencies: Vector, response: ComplexTensor): Tensor {
  const channels = response.shape[1] * response.shape[2];
  const data = new Float64Array(response.re.length);
  const order = sortedIndices(frequencies);
  for (let channel = 0; channel < channels; channel++) {
    let previous = -45;
    for (const k of order) {
      const at = k * channels + channel;
      if (response.re[at] === 0 && response.im[at] === 0) continue;
      const angle = DEGREES * Math.atan2(response.im[at], response.re[at]);
      data[at] = previous = angle + 360 * Math.floor((previous - angle) / 360 + 0.5);
    }
  }
  return { shape: response.shape, data };
}
