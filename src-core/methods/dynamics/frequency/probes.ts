/** Points at which a model's response is tested. */
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { geomspace, maximum, minimum } from '../../../linalg/vector';
import { naturalFrequency } from '../roots/poles';

/** Nearly up the frequency axis, but far enough to the unstable side to miss an undamped root. */
const DIRECTION = 1.43;
/** Just short of the Nyquist frequency, in radians a sample. */
const TOP_ANGLE = 2.9;
/** Below this share of the fastest root, a root is an integrator that rounding has moved. */
const SLOWEST_SHARE = 1e-13;
const MAX_PROBES = 16;

/** About two points a decade, from `below` times under the slowest root to `beyond` times the fastest, or towards Nyquist. */
export function probePoints(
  roots: readonly Complex[],
  dt: number | undefined,
  beyond: number,
  below: number = 3.1,
): Complex[] {
  const sizes = roots.map((root) => naturalFrequency(root, dt)).filter((size) => size > 0 && size < Infinity);
  const fastest = sizes.length > 0 ? maximum(sizes) : 1 / (dt ?? 1);
  const top = Math.min(beyond * fastest, dt ? TOP_ANGLE / dt : Infinity);
  const bottom = Math.min(top / 10, minimum(sizes.filter((size) => size > SLOWEST_SHARE * fastest)) / below);
  const count = Math.min(MAX_PROBES, Math.ceil(2 * Math.log10(top / bottom)) + 2);
  return Array.from(geomspace(bottom, top, count), (size) => {
    const s = complex.polar(size, DIRECTION);
    return dt ? complex.exp(complex.scale(s, dt)) : s;
  });
}
