/**
 * Judges adaptive integrals by a lattice rule: within a run, to go on refining, and afterwards, for
 * their check.
 */
import type { Random } from '../../base/random';
import { vectorOf, type Vector } from '../../linalg/vector';
import type { Cover } from './cover';
import type { Integrand } from './integrand';
import { latticeIntegral, MAX_LATTICE_POINTS, MIN_LATTICE_POINTS, type LatticeIntegral } from './lattice';

/** An estimate is no bound: an error passes up to this multiple of the tolerance. */
const SLACK = 3;
/** Above this uncertainty, as at a sharp peak, the lattice rule is repeated with more points. */
const WANTED_UNCERTAINTY = 0.02;
/** Each repetition takes this many times as many points. */
const BUDGET_GROWTH = 4;
/**
 * A check takes this many points for each that the run took, which is under a tenth of its time.
 * Empirical.
 */
const POINTS_PER_EVALUATION = 0.15;
/**
 * A shape's surface slows the lattice rule, so it gets at least as many points as the default cover
 * has nodes.
 */
const MIN_POINTS_WITH_SHAPE = 2 ** 18;

/** Integrals set against the lattice rule's, each relative to a scale of its own. */
export interface IntegralComparison {
  differences: Float64Array;
  /** The lattice rule's. */
  uncertainties: Float64Array;
  /** The error that the adaptive rule may have. */
  allowed: number;
}

/** A scale of 0 or none stands for the integral of the absolute value. */
export function compareIntegrals(
  values: Vector,
  lattice: LatticeIntegral,
  tolerance: number,
  scales: Vector = [],
): IntegralComparison {
  const sizes = lattice.magnitudes.map((magnitude, c) => scales[c] || magnitude || Math.abs(values[c]) || 1);
  return {
    differences: vectorOf(sizes.length, (c) => Math.abs(values[c] - lattice.values[c]) / sizes[c]),
    uncertainties: lattice.uncertainties.map((uncertainty, c) => uncertainty / sizes[c]),
    allowed: SLACK * tolerance,
  };
}

/** Whether a difference is more than the errors of both rules explain. */
export function isContradicted({ differences, uncertainties, allowed }: IntegralComparison): boolean {
  return differences.some((difference, c) => difference > allowed + uncertainties[c]);
}

/** The lattice rule for the check of a run that took so many evaluations. */
export function secondIntegration(cover: Cover, f: Integrand, evaluations: number, random: Random): LatticeIntegral {
  const minPoints = cover.shape ? MIN_POINTS_WITH_SHAPE : MIN_LATTICE_POINTS;
  let budget = Math.max(POINTS_PER_EVALUATION * evaluations, minPoints);
  for (;;) {
    const lattice = latticeIntegral(cover, f, budget, random);
    const { uncertainties, magnitudes } = lattice;
    const isPrecise = uncertainties.every((uncertainty, c) => uncertainty <= WANTED_UNCERTAINTY * magnitudes[c]);
    if (isPrecise || budget >= MAX_LATTICE_POINTS) return lattice;
    budget *= BUDGET_GROWTH;
  }
}
