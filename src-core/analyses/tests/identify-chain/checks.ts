/** The evidence for an identified chain, from the stated springs and dampers. */
import { combination, normOf } from '../../../linalg/operations';
import { EPSILON, type RealMatrix } from '../../../linalg/types';
import { dot, indices, maxAbs, maximum, norm, vectorOf } from '../../../linalg/vector';
import {
  DAMPING,
  elementsOf,
  NEGATIVE,
  STIFFNESS,
  type Elements,
  type Modes,
} from '../../../methods/identification/chain/equations';
import { RANK, scaledModes, scaledSystem } from '../../../methods/identification/chain/exact';
import { ChainMotion } from '../../../methods/identification/chain/forces';
import { priorSlots, type Prior } from '../../../methods/identification/chain/prior';
import { linkMatrix, type Link } from '../../../models/parametric/assembly';
import { checkAtMost, type Check } from '../../analysis';
import { checkCondition, MAX_FOR_CONDITION } from '../../shared/identification/conditioning';
import { checkStated, mismatch } from '../../shared/stated-figures';
import type { ChainFields } from './present';

/** Well above the rounding of a sum of forces, and of the solvers' last steps. */
const ALGEBRA = 1e-9;
const BOUND_SLACK = 1e-6;
/** An element below this share of the largest of its kind is held at 0. */
const HELD = 1e-6;

interface Settings {
  prior?: Prior;
  noise: number;
  residualBound?: number;
  dampingWeight: number;
  tolerance: number;
}

/** The dampers, and then the springs. */
type Chain = Elements[];

const listed = ({ links, grounds }: Elements): number[] => [...links, ...grounds];
const diagonalOf = ({ links, grounds }: Elements): Float64Array =>
  grounds.map((ground, i) => ground + (links[i - 1] ?? 0) + (links[i] ?? 0));
/** A matrix's upper triangle, but for the signs. */
const entriesOf = (elements: Elements): number[] => [...elements.links, ...diagonalOf(elements)];

function matrixMismatch(stated: RealMatrix, { links, grounds }: Elements): number {
  const A = linkMatrix(grounds.length, [
    ...Array.from(links, (value, i): Link => [i, i + 1, value]),
    ...Array.from(grounds, (value, i): Link => [i, -1, value]),
  ]);
  return normOf(combination([1, stated], [-1, A])) / (normOf(A) || 1);
}

/** The size of the terms that cancel in the imbalance, to which its rounding is in proportion. */
function termSize(motion: ChainMotion, chain: Chain): number {
  const sizes = chain.map((elements, part) => maxAbs(entriesOf(elements)) * norm(motion.feltBy(part)));
  return norm(motion.inertiaForces) + sizes[DAMPING] + sizes[STIFFNESS];
}

function checkExact(fields: ChainFields, chain: Chain, modes: Modes, { tolerance }: Settings): Check[] {
  const motion = new ChainMotion(scaledModes(modes));
  const imbalance = motion.imbalance(chain[DAMPING], chain[STIFFNESS]);
  const inertia = norm(motion.inertiaForces) || 1;
  const terms = termSize(motion, chain) || 1;
  const slopes = [DAMPING, STIFFNESS].map(
    (part) => maxAbs(listed(motion.gradient(imbalance, part))) / (norm(motion.feltBy(part)) || 1),
  );
  const checks = [
    checkAtMost(
      'Misfit',
      norm(imbalance) / inertia,
      tolerance + (10 * EPSILON * terms) / inertia,
      'The forces that the stated elements leave unbalanced in the modes, over the inertia forces.',
    ),
    checkAtMost(
      'Least misfit',
      maximum(slopes) / terms,
      ALGEBRA,
      'How much a change of one element could still lower the misfit.',
    ),
  ];
  if (4 * modes.masses.length - 2 > MAX_FOR_CONDITION) return checks;
  return [...checks, checkCondition(fields.condition!, scaledSystem(modes).A)];
}

/**
 * The Karush-Kuhn-Tucker conditions, in elements e with the dampers weighted: for some μ ≥ 0, the gradient of
 * ½ distance² + ½ μ residual² is 0 where e > 0 and not negative where e = 0; and μ = 0 unless the bound is reached.
 */
function optimalityDefect(chain: Chain, changes: Chain, slopes: Chain, weights: number[], isAtBound: boolean): number {
  const parts = [DAMPING, STIFFNESS];
  const elements = parts.flatMap((part) => listed(chain[part]).map((value) => value * weights[part]));
  const pulls = parts.flatMap((part) => {
    const diagonal = diagonalOf(changes[part]);
    const links = changes[part].links.map((change, i) => change + diagonal[i] + diagonal[i + 1]);
    return listed({ links, grounds: diagonal }).map((value) => value * weights[part]);
  });
  const pushes = parts.flatMap((part) => listed(slopes[part]).map((value) => value / weights[part]));
  const floors = parts.map((part) => HELD * weights[part] * maxAbs(listed(chain[part])));
  const isFree = (at: number): boolean => elements[at] > floors[Math.floor((2 * at) / elements.length)];
  const freePushes = pushes.map((push, at) => (isFree(at) ? push : 0));
  const mu = isAtBound ? Math.max(0, -dot(pulls, freePushes) / dot(freePushes, freePushes) || 0) : 0;
  const defects = vectorOf(elements.length, (at) => Math.min(elements[at], pulls[at] + mu * pushes[at]));
  return norm(defects) / (norm(pulls) + HELD * norm(elements) || 1);
}

function checkNearPrior(
  chain: Chain,
  motion: ChainMotion,
  imbalance: Float64Array,
  settings: Settings,
): { checks: Check[]; residualBound: number; distance: number } {
  const slots = priorSlots(settings.prior, chain[STIFFNESS].grounds.length);
  const prior = [DAMPING, STIFFNESS].map((part) => elementsOf(slots, part));
  const [damping, elastic] = prior.map((elements, part) => norm(motion.forcesOf(elements, part)));
  const residualBound = settings.residualBound ?? settings.noise * (norm(motion.inertiaForces) + damping + elastic);
  const weights = [settings.dampingWeight, 1];
  const changes = chain.map(({ links, grounds }, part) => ({
    links: links.map((value, i) => value - prior[part].links[i]),
    grounds: grounds.map((value, i) => value - prior[part].grounds[i]),
  }));
  const slopes = indices(2).map((part) => motion.gradient(imbalance, part));
  const residual = norm(imbalance);
  const checks = [
    checkAtMost(
      'Residual',
      residual,
      residualBound * (1 + BOUND_SLACK),
      'The forces that the stated elements leave unbalanced in the modes, against their bound.',
    ),
    checkAtMost(
      'Nearest chain',
      optimalityDefect(chain, changes, slopes, weights, residual > 0.999 * residualBound),
      0.01,
      'How far the chain is from the conditions that make it the nearest to the prior.',
      'It meets the bound, but a nearer one may.',
    ),
  ];
  return {
    checks,
    residualBound,
    distance: norm(changes.map((change, part) => weights[part] * norm(entriesOf(change)))),
  };
}

export function checkChain(fields: ChainFields, modes: Modes, settings: Settings): Check[] {
  const n = modes.masses.length;
  const chain = [
    { links: fields.dampers, grounds: fields.groundDampers },
    { links: fields.springs, grounds: fields.groundSprings },
  ];
  if (chain.some(({ links, grounds }) => links.length !== n - 1 || grounds.length !== n))
    return [checkStated({ 'the counts of elements': Infinity }, 0, 'the masses')];
  const motion = new ChainMotion(modes);
  const imbalance = motion.imbalance(chain[DAMPING], chain[STIFFNESS]);
  const negativity = maximum(
    chain.map(
      (elements) => maximum([0, ...listed(elements).map((value) => -value)]) / (maxAbs(entriesOf(elements)) || 1),
    ),
  );
  const mismatches: Record<string, number> = {
    C: matrixMismatch(fields.C, chain[DAMPING]),
    K: matrixMismatch(fields.K, chain[STIFFNESS]),
    residual: mismatch([fields.residual], [norm(imbalance)], termSize(motion, chain)),
    physical: Number(fields.physical !== negativity <= NEGATIVE),
  };
  let checks: Check[];
  if (fields.method === 'exact') {
    checks = checkExact(fields, chain, modes, settings);
    mismatches.unique = Number(fields.unique !== fields.condition! < 1 / RANK);
  } else {
    const near = checkNearPrior(chain, motion, imbalance, settings);
    const size = settings.dampingWeight * norm(entriesOf(chain[DAMPING])) + norm(entriesOf(chain[STIFFNESS]));
    checks = near.checks;
    mismatches.residualBound = mismatch([fields.residualBound!], [near.residualBound]);
    mismatches.distance = mismatch([fields.distance!], [near.distance], size + near.distance);
  }
  return [
    checks[0],
    checkAtMost(
      'Negative elements',
      negativity,
      NEGATIVE,
      "The most negative element, over its matrix's largest entry.",
    ),
    ...checks.slice(1),
    checkStated(mismatches, ALGEBRA, 'the springs and the dampers'),
  ];
}
