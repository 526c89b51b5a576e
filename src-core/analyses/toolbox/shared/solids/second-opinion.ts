/** Judges adaptive integrals by a lattice rule: within a run, to go on refining, and afterwards, as their check. */
import { type Context } from '../../../../base/context';
import { lazy } from '../../../../base/lazy';
import { indexOfMaximum, vectorOf, type Vector } from '../../../../linalg/vector';
import { integrate, type Integral, type Integrand } from '../../../../methods/quadrature/integrate';
import { MAX_POINTS, sampleIntegral, type Estimate } from '../../../../methods/quadrature/lattice';
import { checkAtMost, type Check } from '../../../analysis';
import type { Cover } from './cover';

/** An estimate is no bound: an error passes up to this multiple of the tolerance. */
const SLACK = 3;
/** A larger difference fails the check, however uncertain the lattice rule is: it would confirm nothing. */
const MAX_UNCERTAINTY = 0.05;
/** Above this uncertainty, as at a sharp peak, the lattice rule is repeated with more points. */
const WANTED_UNCERTAINTY = 0.02;
/** A check takes this many points for each that the run took, which is under a tenth of its time. Empirical. */
const POINTS_PER_EVALUATION = 0.15;
const FEWEST_POINTS = 2 ** 14;
/** A shape's surface slows the lattice rule, so it gets at least as many points as the default cover has nodes. */
const POINTS_FOR_A_SHAPE = 2 ** 18;

/** Integrals set against the lattice rule's, each relative to a scale of its own. */
export interface Comparison {
  differences: Float64Array;
  /** The lattice rule's. */
  uncertainties: Float64Array;
  /** The error that the adaptive rule may have. */
  allowed: number;
}

/** A scale of 0 or none stands for the integral of the absolute value. */
export function compare(values: Vector, estimate: Estimate, tolerance: number, scales: Vector = []): Comparison {
  const sizes = estimate.magnitudes.map((magnitude, c) => scales[c] || magnitude || Math.abs(values[c]) || 1);
  return {
    differences: vectorOf(sizes.length, (c) => Math.abs(values[c] - estimate.values[c]) / sizes[c]),
    uncertainties: estimate.uncertainties.map((uncertainty, c) => uncertainty / sizes[c]),
    allowed: SLACK * tolerance,
  };
}

/** Shows the integral that is nearest its limit, among those from `from` up to `to`. */
export function checkComparison(name: string, what: string, comparison: Comparison, from = 0, to = Infinity): Check {
  const differences = comparison.differences.slice(from, to);
  const limits = comparison.uncertainties
    .slice(from, to)
    .map((uncertainty) => comparison.allowed + Math.min(uncertainty, MAX_UNCERTAINTY));
  const worst = indexOfMaximum(differences.map((value, c) => (Number.isNaN(value) ? Infinity : value / limits[c])));
  const advice =
    comparison.uncertainties[from + worst] > MAX_UNCERTAINTY
      ? 'A peak is too sharp for the second integration to confirm the answer: compare runs with other numbers of cells.'
      : 'The cells may be too coarse for a thin part, a peak or an oscillation: use more cells, and another number of them.';
  return checkAtMost(
    name,
    differences[worst],
    limits[worst],
    `The relative difference of ${what} from a second integration on other nodes. The limit allows for the errors of both.`,
    advice,
  );
}

/** The lattice rule for a check, on a run that took so many evaluations. */
export function secondIntegration(cover: Cover, f: Integrand, evaluations: number, { random }: Context): Estimate {
  let budget = Math.max(POINTS_PER_EVALUATION * evaluations, cover.shape ? POINTS_FOR_A_SHAPE : FEWEST_POINTS);
  for (; ; budget *= 4) {
    const estimate = sampleIntegral(cover, f, budget, random);
    const { uncertainties, magnitudes } = estimate;
    const isSharp = uncertainties.every((uncertainty, c) => uncertainty <= WANTED_UNCERTAINTY * magnitudes[c]);
    if (isSharp || budget >= MAX_POINTS) return estimate;
  }
}

/**
 * Evenly spaced nodes can all meet an oscillation at one phase, and then the extrapolations agree on a wrong value.
 * So this integration also goes on while a small lattice rule contradicts it.
 */
export function integrateWarily(cover: Cover, f: Integrand, tolerance: number, context: Context): Integral {
  const estimate = lazy(() => sampleIntegral(cover, f, FEWEST_POINTS, context.random));
  return integrate(cover, f, tolerance, context, (values) => {
    const { differences, uncertainties, allowed } = compare(values, estimate(), tolerance, f.scales);
    return differences.some((difference, c) => difference > allowed + uncertainties[c]);
  });
}
