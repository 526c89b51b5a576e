/** Points at which a model's response is tested. */
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { geomspace, maximum, minimum } from '../../../linalg/vector';
import { naturalFrequency, sampledPoint } from '../roots/poles';

/** Nearly up the frequency axis, but far enough to the unstable side to miss an undamped root. */
const DIRECTION = 1.43;
/** Just short of the Nyquist frequency, in radians a sample. */
const TOP_ANGLE = 2.9;
/** Below this share of the fastest root, a root is an integrator that rounding has moved. */
const SLOWEST_SHARE = 1e-13;
/** Each point costs a solve. */
const MAX_PROBES = 16;

/**
 * How far the points reach past the roots, as factors of frequency. Odd values keep them off round
 * frequencies.
 */
export interface ProbeSpan {
  /** Above the fastest root. A sampled model's points stop short of the Nyquist frequency in any case. */
  above?: number;
  /** Below the slowest root. */
  below?: number;
}

/** About two points a decade across the roots' frequencies, rising. */
export function probePoints(roots: readonly Complex[], dt?: number, span: ProbeSpan = {}): Complex[] {
  const { above = 3, below = 3.1 } = span;
  const frequencies = roots.map((root) => naturalFrequency(root, dt)).filter((w) => w > 0 && w < Infinity);
  const fastest = frequencies.length > 0 ? maximum(frequencies) : 1 / (dt ?? 1);
  const slowest = minimum(frequencies.filter((w) => w > SLOWEST_SHARE * fastest));
  const top = Math.min(above * fastest, dt ? TOP_ANGLE / dt : Infinity);
  const bottom = Math.min(top / 10, slowest / below);
  const count = Math.min(MAX_PROBES, Math.ceil(2 * Math.log10(top / bottom)) + 2);
  return Array.from(geomspace(bottom, top, count), (w) => sampledPoint(complex.polar(w, DIRECTION), dt));
}
