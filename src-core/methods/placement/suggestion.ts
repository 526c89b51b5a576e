/** A first request: stabilise what is unstable, or else damp the lowest mode that the inputs reach. */
import * as complex from '../../linalg/complex';
import type { Complex } from '../../linalg/types';
import { maximum, minimum, sortedIndices } from '../../linalg/vector';
import { isolateModes } from './isolation';
import { openLoopModes, scaledPair, type ControlPair } from './open-loop';
import type { PoleRequest } from './request';

export type SuggestedMove = { move: Complex[]; poles: Complex[] };

/** A lightly damped mode is given this damping ratio. */
const MIN_DAMPING = 0.1;
/** Any other is given twice its own, up to this. */
const MAX_DAMPING = 0.7;
/** A mode that is damped well already is made faster by this factor. */
const SPEED_UP = 1.5;
/** Poles at the origin go to successive powers of this, times the speed of the slowest other pole. */
const SPREAD = 0.7;
/** Poles within this share of the spectral radius lie at the origin: a double one splits by about √ε. */
const AT_ORIGIN = 1e-7;
/** More poles than this would make a long form. */
const MAX_MOVED = 8;
/** Each mode that is tried costs a reordering, and the form should open quickly. */
const MAX_TRIES = 20;

function toSevenDigits({ re, im }: Complex): Complex {
  return complex.of(Number(re.toPrecision(7)), Number(im.toPrecision(7)));
}

function betterDamping(own: number): number {
  if (own >= 0.8 * MIN_DAMPING) return Math.min(2 * own, MAX_DAMPING);
  // A growing mode is mirrored.
  return Math.max(MIN_DAMPING, Math.min(-own, MAX_DAMPING));
}

/** The same natural frequency with more damping; a real pole becomes stable, or faster. */
function improvedPole(s: Complex): Complex {
  const size = complex.abs(s);
  if (s.im === 0) return complex.of(s.re > 0 ? -size : -2 * size);
  const own = -s.re / size;
  const ratio = betterDamping(own);
  if (own >= ratio) return complex.scale(s, SPEED_UP);
  return complex.of(-ratio * size, Math.sign(s.im) * size * Math.sqrt(1 - ratio ** 2));
}

/** A sampled pole on the negative axis has no continuous twin; its modulus stands in for it. */
function continuousTwin(z: Complex, dt: number): Complex {
  const regular = z.im === 0 ? complex.of(Math.max(Math.abs(z.re), AT_ORIGIN)) : z;
  return complex.scale(complex.log(regular), 1 / dt);
}

/** The sets of places worth moving, the best first: all that do not decay, a ringing mode, any mode. */
function candidateSets(values: Complex[], continuous: Complex[], tiny: number): number[][] {
  const sizes = continuous.map(complex.abs);
  const slowestFirst = sortedIndices(sizes);
  const unstable = slowestFirst.filter((k) => sizes[k] <= tiny || continuous[k].re > tiny);
  const upper = slowestFirst.filter((k) => values[k].im >= 0);
  const isUnderdamped = (k: number): boolean => -continuous[k].re < 0.9 * MAX_DAMPING * sizes[k];
  const ringing = upper.filter((k) => values[k].im > 0 && sizes[k] > tiny && isUnderdamped(k));
  const withConjugate = (k: number): number[] => (values[k].im > 0 ? [k, k + 1] : [k]);
  return [
    ...(unstable.length > 0 && unstable.length <= MAX_MOVED ? [unstable] : []),
    ...ringing.slice(0, MAX_TRIES).map(withConjugate),
    ...upper.slice(0, MAX_TRIES).map(withConjugate),
  ];
}

/**
 * `values` are open-loop poles, with each pair side by side. `canMove` says whether the inputs
 * reach those at the given places. Undefined if they reach none that is tried.
 */
export function suggestAmong(
  values: Complex[],
  canMove: (places: number[]) => boolean,
  { dt, radius }: Pick<PoleRequest, 'dt' | 'radius'>,
): SuggestedMove | undefined {
  const continuous = dt ? values.map((z) => continuousTwin(z, dt)) : values;
  const sizes = continuous.map(complex.abs);
  const tiny = AT_ORIGIN * (dt ? 1 / dt : (radius ?? maximum(sizes)));
  const chosen = candidateSets(values, continuous, tiny).find(canMove);
  if (!chosen) return undefined;

  const speeds = sizes.filter((size) => size > tiny);
  const usualSpeed = dt ? 0.2 / dt : 1;
  const slowest = speeds.length > 0 ? minimum(speeds) : usualSpeed;
  const targets = chosen.map((k, j) =>
    sizes[k] <= tiny ? complex.of(-slowest * SPREAD ** (j + 1)) : improvedPole(continuous[k]),
  );
  return {
    move: chosen.map((k) => toSevenDigits(values[k])),
    poles: targets.map((s) => toSevenDigits(dt ? complex.exp(complex.scale(s, dt)) : s)),
  };
}

/** For a dense plant. It finds the modes that a partial placement on the same `pair` then starts from. */
export function suggestMove(pair: ControlPair, dt?: number): SuggestedMove | undefined {
  const scaled = scaledPair(pair, true, undefined);
  const controllable = openLoopModes(scaled).values.slice(0, scaled.form.order);
  const canMove = (places: number[]): boolean => isolateModes(scaled, places, []).unreached.length === 0;
  return suggestAmong(controllable, canMove, { dt });
}
