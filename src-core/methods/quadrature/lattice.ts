/**
 * Integration over a solid by a lattice rule, which shares no node and no rule with the adaptive
 * integration.
 */
import type { Random } from '../../base/random';
import { indices, norm, sum, vectorOf } from '../../linalg/vector';
import type { Cover } from './cover';
import type { Integrand } from './integrand';
import { volumeOf, type Tetrahedron } from './tetrahedron';

/**
 * The sizes are primes, so that an oscillation which hides from halved cells does not hide from
 * these too. Of 6,000 random generators for each, the 60 with the longest shortest dual vector were
 * kept, and of those the one with the least worst-case error P₂.
 */
const LATTICES = [
  { points: 1021, generator: [1, 69, 299] },
  { points: 2039, generator: [1, 579, 241] },
  { points: 4093, generator: [1, 635, 393] },
  { points: 8191, generator: [1, 2471, 1813] },
  { points: 16381, generator: [1, 6289, 1957] },
  { points: 32749, generator: [1, 12115, 13595] },
  { points: 65521, generator: [1, 12905, 5399] },
  { points: 131071, generator: [1, 21339, 52305] },
  { points: 262139, generator: [1, 23555, 84669] },
];
const SHIFTS = 16;
/** The budgets that take the smallest lattice and the largest. */
export const MIN_LATTICE_POINTS = 2 ** 14;
export const MAX_LATTICE_POINTS = SHIFTS * LATTICES.at(-1)!.points;
/**
 * By Student's law with 15 degrees of freedom, an error of so many standard errors has a chance of
 * 4 in a million.
 */
const STANDARD_ERRORS = 7;
/** The rounding of the sums, as a share of the integral of |f|. */
const ROUNDING_SHARE = 1e-10;
/**
 * A cover that fills less than this share of its box would get too few of the points, so it is
 * sampled alone.
 */
const SMALL_SOLID_SHARE = 0.01;

export interface LatticeIntegral {
  values: Float64Array;
  /** The integrals of the absolute values. */
  magnitudes: Float64Array;
  /** What the errors of `values` all but surely stay below. */
  uncertainties: Float64Array;
}

interface Region {
  volume: number;
  /** Maps a point u of the unit cube to p, so that evenly spread points stay so. */
  place(u: Float64Array, p: Float64Array): void;
}

/**
 * Folding makes a smooth integrand periodic, which a lattice favours; but it would multiply a
 * shape's surface.
 */
const fold = (u: number, isFolded: boolean): number => (isFolded ? 1 - Math.abs(2 * u - 1) : u);

function boxRegion(box: number[][], isFolded: boolean): Region {
  const lows = Float64Array.from(box, ([low]) => low);
  const sides = Float64Array.from(box, ([low, high]) => high - low);
  return {
    volume: sides[0] * sides[1] * sides[2],
    place(u, p) {
      for (let axis = 0; axis < 3; axis++) p[axis] = lows[axis] + sides[axis] * fold(u[axis], isFolded);
    },
  };
}

/**
 * The first coordinate chooses a tetrahedron by volume, and what is left of it serves within that
 * one.
 */
function meshRegion(tetrahedra: Tetrahedron[], isFolded: boolean): Region {
  const count = tetrahedra.length;
  const starts = new Float64Array(count + 1);
  for (let k = 0; k < count; k++) starts[k + 1] = starts[k] + volumeOf(tetrahedra[k]);
  const volume = starts[count];
  // The first coordinate rises from point to point and wraps once in a shift, so each search goes
  // on from the last.
  let k = 0;
  return {
    volume,
    place(u, p) {
      const at = u[0] * volume;
      if (at < starts[k]) k = 0;
      while (k + 1 < count && at >= starts[k + 1]) k++;
      const t = tetrahedra[k];
      const within = (at - starts[k]) / (starts[k + 1] - starts[k]);
      // The shares of the edges from vertex 0 to 1, from 1 to 2, and from 2 to 3.
      const first = Math.cbrt(fold(within, isFolded));
      const second = first * Math.sqrt(fold(u[1], isFolded));
      const third = second * fold(u[2], isFolded);
      for (let a = 0; a < 3; a++) {
        p[a] = t[a] + first * (t[3 + a] - t[a]) + second * (t[6 + a] - t[3 + a]) + third * (t[9 + a] - t[6 + a]);
      }
    },
  };
}

/** All that the model gives where that can be, so that a part which the cover missed is found. */
function regionOf({ tetrahedra, domain, bounds, shape }: Cover): Region {
  if (domain === 'body') return meshRegion(tetrahedra, false);
  const whole = domain === 'box' ? boxRegion(bounds, !shape) : meshRegion(domain, !shape);
  if (!shape) return whole;
  const covered = meshRegion(tetrahedra, false);
  return covered.volume < SMALL_SOLID_SHARE * whole.volume ? covered : whole;
}

/**
 * Returns: integrals without bias, whatever the integrand and the shape. A point at which f is not
 * finite counts as 0.
 * Tolerance: none. The scatter of the shifts gives the uncertainty.
 * Method: the mean of a rank-one lattice rule under random shifts.
 * Reference: Cranley and Patterson, "Randomization of number theoretic methods for multiple
 * integration", 1976.
 * Cost: up to `budget` points, but at least 16,000.
 */
export function latticeIntegral(cover: Cover, f: Integrand, budget: number, random: Random): LatticeIntegral {
  const { shape } = cover;
  const region = regionOf(cover);
  const { points, generator } = LATTICES.findLast((lattice) => SHIFTS * lattice.points <= budget) ?? LATTICES[0];
  const steps = Float64Array.from(generator, (z) => z / points);
  const weight = region.volume / points;
  const p = new Float64Array(3);
  const out = new Float64Array(f.count);
  const magnitudes = new Float64Array(f.count);

  /** It adds its share to `magnitudes` too. */
  function integrateWithNewShift(): Float64Array {
    const u = vectorOf(3, () => random.uniform());
    const totals = new Float64Array(f.count);
    for (let k = 0; k < points; k++) {
      for (let axis = 0; axis < 3; axis++) {
        const moved = u[axis] + steps[axis];
        u[axis] = moved - Math.floor(moved);
      }
      region.place(u, p);
      if (shape && shape(p) > 0) continue;
      f.evaluate(p, out);
      for (let c = 0; c < f.count; c++) {
        if (!Number.isFinite(out[c])) continue;
        totals[c] += weight * out[c];
        magnitudes[c] += (weight / SHIFTS) * Math.abs(out[c]);
      }
    }
    return totals;
  }

  const trials = indices(SHIFTS).map(integrateWithNewShift);
  const values = vectorOf(f.count, (c) => sum(trials.map((totals) => totals[c])) / SHIFTS);
  const uncertainties = values.map((mean, c) => {
    const standardError = norm(trials.map((totals) => totals[c] - mean)) / Math.sqrt(SHIFTS * (SHIFTS - 1));
    return STANDARD_ERRORS * standardError + ROUNDING_SHARE * magnitudes[c];
  });
  return { values, magnitudes, uncertainties };
}
