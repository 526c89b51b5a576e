/** Second opinions on an identified chain, from the forces of its stated springs and dampers. */
import { combination, normOf } from '../../../linalg/operations';
import { EPSILON, type RealMatrix } from '../../../linalg/types';
import { dot, maxAbs, norm, vectorOf } from '../../../linalg/vector';
import { linkMatrix, type Link } from '../../../models/parametric/assembly';
import type { ChainModes } from './equations';
import { scaledModes } from './exact';
import { forcesOf, imbalanceGradient, imbalanceOf, motionOf, type ChainMotion } from './forces';
import type { NearestChainSettings } from './nearest';
import { priorSlots } from './prior';
import { allOf, chainOf, mostNegative, type ChainElements, type Elements } from './slots';

/** An element below this share of the largest of its kind is held at 0. */
const HELD_SHARE = 1e-6;
/** A residual above this share of its bound has reached it. */
const AT_BOUND_SHARE = 0.999;
/** The rounding of a sum of forces, over the size of its terms. */
const FORCE_ROUNDING = 10 * EPSILON;

function diagonalOf({ links, grounds }: Elements): Float64Array {
  return grounds.map((ground, i) => ground + (links[i - 1] ?? 0) + (links[i] ?? 0));
}

/** The upper triangle of the elements' matrix, but for the signs. */
const entriesOf = (elements: Elements): number[] => [...elements.links, ...diagonalOf(elements)];

function difference(a: Elements, b: Elements): Elements {
  return {
    links: a.links.map((value, i) => value - b.links[i]),
    grounds: a.grounds.map((value, i) => value - b.grounds[i]),
  };
}

/** The relative difference of a stated C or K from the matrix that its elements assemble to. */
export function matrixMismatch(stated: RealMatrix, { links, grounds }: Elements): number {
  const assembled = linkMatrix(grounds.length, [
    ...Array.from(links, (value, i): Link => [i, i + 1, value]),
    ...Array.from(grounds, (value, i): Link => [i, -1, value]),
  ]);
  return normOf(combination([1, stated], [-1, assembled])) / (normOf(assembled) || 1);
}

/** The most negative element, over its matrix's largest entry; 0 if there is none. */
export function negativityOf({ dampers, springs }: ChainElements): number {
  const shareOf = (elements: Elements): number => mostNegative(elements) / (maxAbs(entriesOf(elements)) || 1);
  return Math.max(shareOf(dampers), shareOf(springs));
}

export interface ForceBalance {
  motion: ChainMotion;
  imbalance: Float64Array;
  /** Its length. */
  residual: number;
  /** The size of the terms that cancel in it, to which its rounding is in proportion. */
  termSize: number;
}

export function forceBalance(chain: ChainElements, modes: ChainModes): ForceBalance {
  const motion = motionOf(modes);
  const imbalance = imbalanceOf(chain, motion);
  const dampingSize = maxAbs(entriesOf(chain.dampers)) * norm(motion.velocities);
  const elasticSize = maxAbs(entriesOf(chain.springs)) * norm(motion.displacements);
  const termSize = norm(motion.inertiaForces) + dampingSize + elasticSize;
  return { motion, imbalance, residual: norm(imbalance), termSize };
}

export interface ExactEvidence {
  /** The imbalance over the inertia forces, in the scaled modes. */
  misfit: number;
  /** How much of the misfit rounding can explain. */
  rounding: number;
  /**
   * The steepest descent of the misfit along one element, free of units. It is 0 at the least
   * misfit.
   */
  slope: number;
}

export function exactEvidence(chain: ChainElements, modes: ChainModes): ExactEvidence {
  const { motion, imbalance, residual, termSize } = forceBalance(chain, scaledModes(modes));
  const inertia = norm(motion.inertiaForces) || 1;
  const terms = termSize || 1;
  const gradient = imbalanceGradient(modes.masses.length, imbalance, motion);
  const byDampers = maxAbs(allOf(gradient.dampers)) / (norm(motion.velocities) || 1);
  const bySprings = maxAbs(allOf(gradient.springs)) / (norm(motion.displacements) || 1);
  return {
    misfit: residual / inertia,
    rounding: (FORCE_ROUNDING * terms) / inertia,
    slope: Math.max(byDampers, bySprings) / terms,
  };
}

/**
 * An element e, weighted if it is a damper, with the derivatives by e of ½ distance² and of ½
 * residual².
 */
interface ElementSlopes {
  value: number;
  ofDistance: number;
  ofResidual: number;
  isFree: boolean;
}

function elementSlopes(elements: Elements, change: Elements, gradient: Elements, weight: number): ElementSlopes[] {
  // A link enters its own entry of the matrix, and the diagonal ones at both of its ends.
  const diagonal = diagonalOf(change);
  const links = change.links.map((value, i) => value + diagonal[i] + diagonal[i + 1]);
  const ofDistance = allOf({ links, grounds: diagonal });
  const ofResidual = allOf(gradient);
  const values = allOf(elements);
  const floor = HELD_SHARE * weight * maxAbs(values);
  return values.map((value, k) => ({
    value: value * weight,
    ofDistance: ofDistance[k] * weight,
    ofResidual: ofResidual[k] / weight,
    isFree: value * weight > floor,
  }));
}

/**
 * The Karush-Kuhn-Tucker conditions: for some μ ≥ 0, the gradient of ½ distance² + ½ μ residual² is
 * 0 where e > 0 and not negative where e = 0; and μ = 0 unless the bound is reached. μ is fitted to
 * the free elements.
 */
function optimalityDefect(slopes: ElementSlopes[], isAtBound: boolean): number {
  const listOf = (pick: (element: ElementSlopes) => number): Float64Array =>
    vectorOf(slopes.length, (k) => pick(slopes[k]));
  const distanceSlopes = listOf(({ ofDistance }) => ofDistance);
  const freeSlopes = listOf(({ ofResidual, isFree }) => (isFree ? ofResidual : 0));
  const fittedMu = -dot(distanceSlopes, freeSlopes) / dot(freeSlopes, freeSlopes) || 0;
  const mu = isAtBound ? Math.max(0, fittedMu) : 0;
  const defects = listOf(({ value, ofDistance, ofResidual }) => Math.min(value, ofDistance + mu * ofResidual));
  const size = norm(distanceSlopes) + HELD_SHARE * norm(listOf(({ value }) => value));
  return norm(defects) / (size || 1);
}

export interface NearestEvidence {
  residualBound: number;
  /** From the prior. */
  distance: number;
  /** The chain's own size, in the same measure. */
  size: number;
  /** How far the chain is from the conditions that make it the nearest, free of units. */
  optimalityDefect: number;
}

export function nearestEvidence(
  chain: ChainElements,
  balance: ForceBalance,
  settings: NearestChainSettings,
): NearestEvidence {
  const { motion, imbalance, residual } = balance;
  const { dampingWeight } = settings;
  const n = chain.springs.grounds.length;
  const prior = chainOf(priorSlots(settings.prior, n));
  const dampingForces = norm(forcesOf(prior.dampers, motion.velocities));
  const elasticForces = norm(forcesOf(prior.springs, motion.displacements));
  const forces = norm(motion.inertiaForces) + dampingForces + elasticForces;
  const residualBound = settings.residualBound ?? settings.noise * forces;

  const damperChanges = difference(chain.dampers, prior.dampers);
  const springChanges = difference(chain.springs, prior.springs);
  const gradient = imbalanceGradient(n, imbalance, motion);
  const slopes = [
    ...elementSlopes(chain.dampers, damperChanges, gradient.dampers, dampingWeight),
    ...elementSlopes(chain.springs, springChanges, gradient.springs, 1),
  ];
  return {
    residualBound,
    distance: norm([dampingWeight * norm(entriesOf(damperChanges)), norm(entriesOf(springChanges))]),
    size: dampingWeight * norm(entriesOf(chain.dampers)) + norm(entriesOf(chain.springs)),
    optimalityDefect: optimalityDefect(slopes, residual > AT_BOUND_SHARE * residualBound),
  };
}
