/**
 * The regularised smoothing Newton method of Bai, "Symmetric tridiagonal inverse quadratic
 * eigenvalue problems with partial eigendata", 2007, Algorithm 4.2. It solves H(ε, z) = (ε, G(ε,
 * z)) = 0, where G = 0 are the smoothed optimality conditions. z holds the slots, and then the
 * multiplier ξ of the bound on the residual.
 */
import type { BandMatrix } from '../../../linalg/band-solve';
import { applyToVector, transposed } from '../../../linalg/operations';
import { assemble, forEachEntry } from '../../../linalg/sparse/matrix';
import type { RealMatrix, SparseMatrix } from '../../../linalg/types';
import { allFinite, dot, minimum } from '../../../linalg/vector';
import { residualOf, type ChainEquations } from './equations';
import { normalBand, placeInBand, solveChangedBand, zeroChainBand } from './normal-band';
import { isUnknown, LINK, MULTIPLIER, SLOTS_PER_MASS } from './slots';

/** ε̄, δ, σ and τ of the paper's section 6. */
const FIRST_EPSILON = 0.1;
const SHRINK = 0.5;
const SIGMA = 0.5e-4;
const TAU = 0.2;
/** The iterates that the nonmonotone line search remembers. Empirical. */
const MEMORY = 10;
/** On |H|, for a prior scaled to entries of about 10. Empirical. */
const TOLERANCE = 1e-9;
const MAX_ITERATIONS = 200;
/** The line search gives up at this share of Newton's step. */
const MIN_STEP = 1e-12;

/** Minimise ½ Σ curvatureᵢ (uᵢ - priorᵢ)², with no negative element and |Au - g| ≤ bound. */
export interface NearestChainProblem {
  equations: ChainEquations;
  prior: Float64Array;
  curvature: Float64Array;
  bound: number;
}

interface Iterate {
  epsilon: number;
  z: Float64Array;
  xi: number;
  /** Of the squared residual. */
  gradient: Float64Array;
  G: Float64Array;
  /** |H|². */
  merit: number;
}

/** The skew matrix [0 -B'; B 0], where B gives the row sums of C and K. */
function rowSumCoupling(slots: number): SparseMatrix {
  return assemble(slots, slots, (put) => {
    for (let diagonal = 0; diagonal < slots; diagonal++) {
      if (diagonal % SLOTS_PER_MASS >= MULTIPLIER) continue;
      const multiplier = diagonal + MULTIPLIER;
      const nextLink = diagonal + LINK;
      const previousLink = nextLink - SLOTS_PER_MASS;
      for (const slot of [diagonal, nextLink, previousLink]) {
        if (slot < 0 || slot >= slots) continue;
        const sign = slot === diagonal ? 1 : -1;
        put(multiplier, slot, sign);
        put(slot, multiplier, -sign);
      }
    }
  });
}

/** The function (23), a smooth max(b, 0), without cancellation. */
function smoothPlus(epsilon: number, b: number): number {
  const root = Math.sqrt(b * b + 4 * epsilon * epsilon);
  return b < 0 ? (2 * epsilon * epsilon) / (root - b) : (b + root) / 2;
}

class OptimalityConditions {
  /** The number of slots, and so the place of ξ. */
  private readonly n: number;
  private readonly adjoint: RealMatrix;
  private readonly normal: BandMatrix;
  private readonly coupling: SparseMatrix;
  /**
   * The part of the Jacobian that does not depend on z, in band storage: the coupling and the
   * curvature.
   */
  private readonly constantPart: Float64Array;

  constructor(private readonly problem: NearestChainProblem) {
    const { equations, curvature } = problem;
    const n = curvature.length;
    this.n = n;
    this.adjoint = transposed(equations.A);
    this.normal = normalBand(equations.A);
    this.coupling = rowSumCoupling(n);
    const { data } = zeroChainBand(n);
    forEachEntry(this.coupling, (i, j, value) => {
      data[placeInBand(i, j)] = value;
    });
    for (let i = 0; i < n; i++) data[placeInBand(i, i)] = isUnknown(i) ? curvature[i] : 0;
    this.constantPart = data;
  }

  evaluate(epsilon: number, z: Float64Array): Iterate {
    const { n } = this;
    const { equations, prior, curvature, bound } = this.problem;
    const phi = z.map((value) => smoothPlus(epsilon, value));
    const u = phi.subarray(0, n);
    const xi = phi[n];
    const r = residualOf(equations, u);
    const gradient = applyToVector(this.adjoint, r).map((value) => 2 * value);
    const coupled = applyToVector(this.coupling, u);

    function F(i: number): number {
      if (i === n) return bound ** 2 - dot(r, r);
      const stationarity = isUnknown(i) ? curvature[i] * (u[i] - prior[i]) + xi * gradient[i] : 0;
      return coupled[i] + stationarity;
    }

    const G = z.map((value, i) => F(i) + (1 + epsilon) * value - phi[i]);
    return { epsilon, z, xi, gradient, G, merit: epsilon ** 2 + dot(G, G) };
  }

  /** ∂G/∂ε, where q = ∂φ/∂ε. */
  private slopeInEpsilon({ z, xi, gradient }: Iterate, q: Float64Array): Float64Array {
    const { n } = this;
    const { equations, curvature } = this.problem;
    const ofSlots = q.subarray(0, n);
    const curved = applyToVector(this.adjoint, applyToVector(equations.A, ofSlots));
    const coupled = applyToVector(this.coupling, ofSlots);

    function slopeOfF(i: number): number {
      if (i === n) return -dot(gradient, ofSlots);
      const ofDistance = isUnknown(i) ? curvature[i] * q[i] : 0;
      return coupled[i] + 2 * xi * curved[i] + gradient[i] * q[n] + ofDistance;
    }

    return z.map((value, i) => slopeOfF(i) - q[i] + value);
  }

  /**
   * Newton's step in z by equation (28), with ξ's row and column eliminated. Null if the Jacobian
   * is singular.
   */
  newtonStep(at: Iterate, epsilonStep: number): Float64Array | null {
    const { n, constantPart } = this;
    const { epsilon, z, xi, gradient, G } = at;
    const roots = z.map((value) => Math.sqrt(value ** 2 + 4 * epsilon ** 2));
    // The derivatives of φ by z and by ε.
    const d = z.map((value, i) => smoothPlus(epsilon, value) / roots[i]);
    const q = roots.map((root) => (2 * epsilon) / root);
    const slope = this.slopeInEpsilon(at, q);
    const right = G.map((value, i) => -value - epsilonStep * slope[i]);

    function jacobianEntry(normalEntry: number, i: number, j: number): number {
      const ofF = (2 * xi * normalEntry + constantPart[placeInBand(i, j)]) * d[j];
      return ofF + (i === j ? 1 - d[j] + epsilon : 0);
    }

    const lastColumn = gradient.map((value) => value * d[n]);
    const lastRow = gradient.map((value, i) => value * d[i]);
    const solved = solveChangedBand(this.normal, jacobianEntry, [right.subarray(0, n), lastColumn]);
    if (!solved) return null;
    const [ofRight, ofColumn] = solved;
    const xiStep = (right[n] + dot(lastRow, ofRight)) / (1 - d[n] + epsilon + dot(lastRow, ofColumn));
    const step = z.map((_, i) => (i === n ? xiStep : ofRight[i] - xiStep * ofColumn[i]));
    return allFinite(step) ? step : null;
  }
}

/**
 * One iteration, whose merit must lie enough below `reference`. Unlike in the paper, ε never grows.
 */
function nextIterate(conditions: OptimalityConditions, from: Iterate, reference: number): Iterate | null {
  const { epsilon, z, merit } = from;
  const nextEpsilon = Math.min(epsilon, TAU * Math.min(1, merit) * FIRST_EPSILON);
  const step = conditions.newtonStep(from, nextEpsilon - epsilon);
  if (!step) return null;
  for (let t = 1; t > MIN_STEP; t *= SHRINK) {
    const moved = z.map((value, i) => value + t * step[i]);
    const trial = conditions.evaluate((1 - t) * epsilon + t * nextEpsilon, moved);
    if (trial.merit <= (1 - 2 * SIGMA * (1 - TAU * FIRST_EPSILON) * t) * reference) return trial;
  }
  return null;
}

/**
 * Where the objective is flat, a small |H| says less about u, so the run goes on while |H| still
 * halves.
 */
function hasConverged(history: number[], leastCurvature: number): boolean {
  const error = history.at(-1)!;
  const previous = history.at(-2) ?? Infinity;
  return error <= TOLERANCE * leastCurvature || (error <= TOLERANCE && error > previous / 2);
}

/**
 * Needs: a scaled problem, and a start z that holds ξ last.
 * Returns: the last z, whose positive part is the chain, and |H| at the start and after each step.
 * The caller judges by the last |H| whether it converged.
 * Cost: one bordered band solve a step, O(n).
 */
export function smoothingNewton(
  problem: NearestChainProblem,
  start: Float64Array,
): { z: Float64Array; history: number[] } {
  const conditions = new OptimalityConditions(problem);
  const leastCurvature = minimum(problem.curvature);
  let current = conditions.evaluate(FIRST_EPSILON, start);
  const history = [Math.sqrt(current.merit)];
  while (!hasConverged(history, leastCurvature) && history.length <= MAX_ITERATIONS) {
    const reference = Math.max(...history.slice(-MEMORY)) ** 2;
    const next = nextIterate(conditions, current, reference);
    if (!next) break;
    current = next;
    history.push(Math.sqrt(current.merit));
  }
  return { z: current.z, history };
}
