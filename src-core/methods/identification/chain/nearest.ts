/**
 * The physical chain that is nearest a prior and fits noisy modes: the scaling and the start for
 * smoothing Newton.
 */
import { refuse } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import { applyToVector, mapEntries, transposed } from '../../../linalg/operations';
import { forEachEntry } from '../../../linalg/sparse/matrix';
import { maxAbs, norm } from '../../../linalg/vector';
import { equationsOf, residualOf, type ChainEquations, type ChainModes } from './equations';
import { leastResidual } from './least-residual';
import { normalBand, solveChangedBand } from './normal-band';
import { priorSlots, type ChainPrior } from './prior';
import { DAMPING, isDamping, isPhysical, isUnknown, onlyPart, STIFFNESS, type ChainPart } from './slots';
import { smoothingNewton, type NearestChainProblem } from './smoothing-newton';

/**
 * The root mean square of the scaled prior's entries, which puts them well above the first ε.
 * Empirical.
 */
const PRIOR_SIZE = 10;
/** C's unknowns are stretched once they act this many times more strongly than K's. Empirical. */
const MAX_IMBALANCE = 5;
/** A run that ends with a larger |H| has failed. Empirical. */
const MAX_OPTIMALITY_ERROR = 1e-7;
/** The range in which the start's weight μ is sought, in decades about 1/|A'A|, and how closely. */
const WEIGHT_DECADES = { low: -4, high: 12, precision: 1e-2 };

export interface NearestChainSettings {
  prior?: ChainPrior;
  /** The residual allowed, as a share of the inertia, damping and spring forces. */
  noise: number;
  /** Replaces the bound from the noise. */
  residualBound?: number;
  /** The cost of a change in C, against 1 for K. */
  dampingWeight: number;
}

interface SolvedChain {
  y: Float64Array;
  /** The optimality error at the start and after each step. */
  history: number[];
}

export interface NearestChain extends SolvedChain {
  prior: Float64Array;
  residualBound: number;
  /** From the prior, over the upper triangles of the weighted C and of K. */
  distance: number;
}

/** The problem before scaling. */
interface WeightedProblem {
  equations: ChainEquations;
  prior: Float64Array;
  bound: number;
  dampingWeight: number;
}

/**
 * The Tikhonov solution whose residual is the bound, and the weight μ that it gives the residual.
 * By bisection.
 */
function regularizedStart({ equations, prior, curvature, bound }: NearestChainProblem): {
  u: Float64Array;
  mu: number;
} {
  const normal = normalBand(equations.A);
  const size = maxAbs(normal.data);
  const gradient = applyToVector(transposed(equations.A), residualOf(equations, prior));
  let { low, high } = WEIGHT_DECADES;
  let u = prior;
  let mu = 1;
  const regularized = (value: number, i: number, j: number): number => (i === j ? value + curvature[i] / mu : value);
  while (high - low > WEIGHT_DECADES.precision) {
    const middle = (low + high) / 2;
    mu = 10 ** middle / size;
    const step = solveChangedBand(normal, regularized, [gradient])?.[0];
    if (step) u = prior.map((value, i) => value - step[i]);
    if (step && norm(residualOf(equations, u)) > bound) low = middle;
    else high = middle;
  }
  return { u, mu };
}

/** The factors that take the slots to unknowns in which the prior has the size `PRIOR_SIZE`. */
function unknownScales({ equations, prior, dampingWeight }: WeightedProblem, stretch: number): Float64Array {
  const weights = prior.map((_, slot) => (isDamping(slot) ? dampingWeight * stretch : 1));
  const unknowns = weights.filter((_, slot) => isUnknown(slot)).length;
  const priorSize = norm(prior.map((value, slot) => value * weights[slot])) / Math.sqrt(unknowns);
  const size = priorSize || norm(equations.g) / norm(equations.A.values) || 1;
  return weights.map((weight) => (weight * PRIOR_SIZE) / size);
}

/**
 * Solves for unknowns in which C's entries are `stretch` times larger than the distance weighs
 * them. Null if that fails.
 */
function solveStretched(problem: WeightedProblem, stretch: number): SolvedChain | null {
  const { A, g } = problem.equations;
  const scales = unknownScales(problem, stretch);
  const prior = problem.prior.map((value, slot) => value * scales[slot]);
  const curvature = prior.map((_, slot) => (isDamping(slot) ? stretch ** -2 : 1));

  function withEquationsOver(divisor: number): NearestChainProblem {
    const equations = {
      A: mapEntries(A, (value, _, slot) => value / scales[slot] / divisor),
      g: g.map((value) => value / divisor),
    };
    return { equations, prior, curvature, bound: problem.bound / divisor };
  }

  // The equations are scaled so that the multiplier ξ is about as large as the distance from the
  // prior.
  const { u, mu } = regularizedStart(withEquationsOver(1));
  const xi = Math.max(1, norm(u.map((value, slot) => (value - prior[slot]) * Math.sqrt(curvature[slot]))));
  const { z, history } = smoothingNewton(withEquationsOver(Math.sqrt((2 * xi) / mu)), Float64Array.from([...u, xi]));
  if (!(history.at(-1)! <= MAX_OPTIMALITY_ERROR)) return null;
  return {
    y: scales.map((scale, slot) => (isUnknown(slot) ? Math.max(z[slot], 0) / scale : 0)),
    history,
  };
}

/**
 * In a lightly damped, stiff chain C is far below the smoothing ε, yet |λ| times stronger in the
 * equations. Its unknowns are then stretched to balance A, and less so if that fails.
 */
function solveBalanced(problem: WeightedProblem): SolvedChain | null {
  const squares = [0, 0];
  forEachEntry(problem.equations.A, (_, slot, value) => {
    squares[slot % 2] += value ** 2;
  });
  const imbalance = Math.sqrt(squares[DAMPING] / squares[STIFFNESS]) / problem.dampingWeight;
  const stretches = imbalance > MAX_IMBALANCE ? [imbalance, Math.sqrt(imbalance), 1] : [1];
  for (const stretch of stretches) {
    const chain = solveStretched(problem, stretch);
    if (chain) return chain;
  }
  return null;
}

/** Tells a bound that no chain meets from a failure of the iteration. */
function refuseBound(modes: ChainModes, bound: number, forces: number, field: string): never {
  const least = leastResidual(modes);
  const advice = `The least residual is ${formatNumber(least)}: allow more noise than ${formatNumber(least / forces, 3)}.`;
  const theBound = `the residual bound ${formatNumber(bound)}`;
  if (least > bound) refuse('no-solution', `No physical chain meets ${theBound}. ${advice}`, field);
  refuse('not-converged', `The iteration did not converge at ${theBound}. ${advice}`, field);
}

/**
 * Needs: a symmetric tridiagonal prior, and any number of modes.
 * Returns: the chain nearest the prior that has no negative element and |Ay - g| within the bound.
 * That is the prior itself if it qualifies.
 * Tolerance: 1e-7 on the optimality conditions of the scaled problem.
 * Fails: it refuses, and names the least residual that any physical chain has.
 * Method: `smoothingNewton` from a Tikhonov solution, on a problem scaled so that it works in any
 * units.
 * Reference: Bai, "Symmetric tridiagonal inverse quadratic eigenvalue problems with partial
 * eigendata", 2007, section 4.
 * Cost: O(n) a step.
 */
export function nearestChain(modes: ChainModes, settings: NearestChainSettings): NearestChain {
  const { dampingWeight } = settings;
  const equations = equationsOf(modes);
  const prior = priorSlots(settings.prior, modes.masses.length);
  const priorForces = (part: ChainPart): number => norm(applyToVector(equations.A, onlyPart(prior, part)));
  const forces = norm(equations.g) + priorForces(DAMPING) + priorForces(STIFFNESS);
  const bound = settings.residualBound ?? settings.noise * forces;

  const doesPriorFit = isPhysical(prior) && norm(residualOf(equations, prior)) <= bound;
  const chain = doesPriorFit ? { y: prior, history: [0] } : solveBalanced({ equations, prior, bound, dampingWeight });
  if (!chain) refuseBound(modes, bound, forces, settings.residualBound ? 'options.residualBound' : 'options.noise');

  const changes = chain.y.map((value, slot) => (value - prior[slot]) * (isDamping(slot) ? dampingWeight : 1));
  return { ...chain, prior, residualBound: bound, distance: norm(changes) };
}
