/**
 * Balancing fixes the scales only within a group of states that drive each other. Between groups, as between a lag and
 * the integrator behind it, a coupling keeps whatever size the units give it, and may swamp A or vanish beside it.
 */
import { powerOfTwo } from '../linalg/balance';
import { stronglyConnected } from '../linalg/components';
import { entry } from '../linalg/matrix';
import type { Matrix } from '../linalg/types';
import { maximum, minimum } from '../linalg/vector';

/** A coupling within this factor of the model's own rates is left as it is. */
const TOLERATED = 1e3;

/**
 * Factors on the states, one a group, that bring each stray coupling to the rate of the group that it drives.
 * `sizes` holds the moduli of a balanced A, or for a sampled model of A - I. O(n²).
 */
export function couplingScales(sizes: Matrix): Float64Array {
  const factors = new Float64Array(sizes.rows).fill(1);
  const groups = stronglyConnected(sizes);
  const largest = (rows: number[], cols: number[]): number => {
    let most = 0;
    for (const j of cols) for (const i of rows) most = Math.max(most, entry(sizes, i, j) * factors[j]);
    return most;
  };
  const rates = groups.length > 1 ? groups.map((group) => largest(group, group)) : [];
  const fastest = maximum(rates);
  if (!(fastest > 0)) return factors;
  const slowest = minimum(rates.filter((rate) => rate > 1e-13 * fastest));
  const earlier: number[] = [];
  groups.forEach((group, k) => {
    const rate = rates[k] >= slowest ? rates[k] : Math.sqrt(slowest * fastest);
    const coupling = largest(group, earlier);
    const isStray = coupling > TOLERATED * fastest || coupling < rate / TOLERATED;
    if (isStray) for (const i of group) factors[i] = powerOfTwo(coupling / rate);
    earlier.push(...group);
  });
  return factors;
}
