/**
 * The chain nearest a prior with no negative element and |Ay - g| ≤ δ: the regularised smoothing Newton method of Bai,
 * "Symmetric tridiagonal inverse quadratic eigenvalue problems with partial eigendata", 2007, Algorithm 4.2. The problem
 * is scaled first, the line search is nonmonotone, and ε never grows. One bordered band solve a step, O(n).
 */
import { applyToVector, mapEntries, transposed } from '../../../linalg/operations';
import { assemble, forEachEntry } from '../../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../../linalg/types';
import { allFinite, dot, maxAbs, minimum, norm } from '../../../linalg/vector';
import { bandPlace, normalBand, solveBand } from './band';
import { DAMPING, isUnknown, LINK, MULTIPLIER, residualOf, SLOTS, STIFFNESS, type Equations } from './equations';

/** ε̄, δ, σ and τ of the paper's section 6. */
const FIRST_EPSILON = 0.1;
const SHRINK = 0.5;
const DECREASE = 0.5e-4;
const TAU = 0.2;
/** Ours, by trial: the size of the scaled prior, the steps that the line search remembers, and when to stop. */
const PRIOR_SIZE = 10;
const MEMORY = 10;
const UNBALANCED = 5;
const SOLVED = 1e-9;
const ACCEPTED = 1e-7;
const MAX_ITERATIONS = 200;
const SHORTEST_STEP = 1e-12;

/** ½ Σ curvatureᵢ (uᵢ - priorᵢ)². */
type Objective = Record<'prior' | 'curvature', Float64Array>;

/** The skew matrix [0 -B'; B 0], where B gives the row sums of C and K. */
const rowSumCoupling = (size: number): SparseMatrix =>
  assemble(size, size, (put) => {
    for (let slot = 0; slot < size; slot++) {
      if (slot % SLOTS >= MULTIPLIER) continue;
      for (const other of [slot, slot + LINK, slot + LINK - SLOTS].filter((k) => k >= 0 && k < size)) {
        const sign = other === slot ? 1 : -1;
        put(slot + MULTIPLIER, other, sign);
        put(other, slot + MULTIPLIER, -sign);
      }
    }
  });

/** The Tikhonov solution whose residual is δ, and its weight μ. */
function regularizedStart(
  equations: Equations,
  { prior, curvature }: Objective,
  bound: number,
): { u: Float64Array; mu: number } {
  const band = normalBand(equations.A);
  const gradient = applyToVector(transposed(equations.A), residualOf(equations, prior));
  let low = -4;
  let high = 12;
  let u = prior;
  let mu = 1;
  while (high - low > 1e-2) {
    const middle = (low + high) / 2;
    mu = 10 ** middle / maxAbs(band);
    const step = solveBand(band, (value, i, j) => (i === j ? value + curvature[i] / mu : value), gradient)?.[0];
    if (step) u = prior.map((value, i) => value - step[i]);
    if (step && norm(residualOf(equations, u)) > bound) low = middle;
    else high = middle;
  }
  return { u, mu };
}

/** The function (23), without cancellation. */
function smoothed(a: number, b: number): number {
  const root = Math.sqrt(b * b + 4 * a * a);
  return b < 0 ? (2 * a * a) / (root - b) : (b + root) / 2;
}

interface Point {
  epsilon: number;
  /** The slots, then ξ. */
  z: Float64Array;
  xi: number;
  /** The gradient of the squared residual. */
  normal: Float64Array;
  G: Float64Array;
  merit: number;
}

function iterate(
  equations: Equations,
  { prior, curvature }: Objective,
  bound: number,
  start: Float64Array,
): { z: Float64Array; history: number[] } {
  const n = prior.length;
  const adjoint = transposed(equations.A);
  const band = normalBand(equations.A);
  const coupling = rowSumCoupling(n);
  const fixed = new Float64Array(band.length);
  forEachEntry(coupling, (i, j, value) => (fixed[bandPlace(i, j)] = value));
  prior.forEach((_, i) => (fixed[bandPlace(i, i)] = isUnknown(i) ? curvature[i] : 0));

  function visit(epsilon: number, z: Float64Array): Point {
    const phi = z.map((value) => smoothed(epsilon, value));
    const u = phi.subarray(0, n);
    const xi = phi[n];
    const r = residualOf(equations, u);
    const normal = applyToVector(adjoint, r).map((value) => 2 * value);
    const sums = applyToVector(coupling, u);
    const G = z.map((value, i) => {
      const F =
        i === n
          ? bound ** 2 - dot(r, r)
          : sums[i] + (isUnknown(i) ? curvature[i] * (u[i] - prior[i]) + xi * normal[i] : 0);
      return F + (1 + epsilon) * value - phi[i];
    });
    return { epsilon, z, xi, normal, G, merit: epsilon ** 2 + dot(G, G) };
  }

  /** Equation (28), with ξ's row and column eliminated. */
  function direction({ epsilon, z, xi, normal, G }: Point, change: number): Float64Array | null {
    const roots = z.map((value) => Math.sqrt(value ** 2 + 4 * epsilon ** 2));
    const d = z.map((value, i) => smoothed(epsilon, value) / roots[i]);
    const q = roots.map((root) => (2 * epsilon) / root);
    const head = q.subarray(0, n);
    const curved = applyToVector(adjoint, applyToVector(equations.A, head));
    const sums = applyToVector(coupling, head);
    const right = G.map((value, i) => {
      const slope =
        i === n
          ? -dot(normal, head)
          : sums[i] + 2 * xi * curved[i] + normal[i] * q[n] + (isUnknown(i) ? curvature[i] * q[i] : 0);
      return -value - change * (slope - q[i] + z[i]);
    });
    const solved = solveBand(
      band,
      (value, i, j) => (2 * xi * value + fixed[bandPlace(i, j)]) * d[j] + (i === j ? 1 - d[j] + epsilon : 0),
      right.subarray(0, n),
      normal.map((value) => value * d[n]),
    );
    if (!solved) return null;
    const [plain, border] = solved;
    const row = normal.map((value, i) => value * d[i]);
    const last = (right[n] + dot(row, plain)) / (1 - d[n] + epsilon + dot(row, border));
    const step = z.map((_, i) => (i === n ? last : plain[i] - last * border[i]));
    return allFinite(step) ? step : null;
  }

  let point = visit(FIRST_EPSILON, start);
  const history = [Math.sqrt(point.merit)];
  // Where the objective is flat, a small |H| says less about u, so the run goes on while it gains.
  const isSolved = (error: number, before: number = Infinity): boolean =>
    error <= SOLVED * minimum(curvature) || (error <= SOLVED && error > before / 2);
  while (!isSolved(history.at(-1)!, history.at(-2)) && history.length <= MAX_ITERATIONS) {
    const { epsilon, z } = point;
    const wanted = Math.min(epsilon, TAU * Math.min(1, point.merit) * FIRST_EPSILON);
    const step = direction(point, wanted - epsilon);
    const reference = Math.max(...history.slice(-MEMORY)) ** 2;
    let next: Point | undefined;
    for (let t = 1; step && !next && t > SHORTEST_STEP; t *= SHRINK) {
      const trial = visit(
        (1 - t) * epsilon + t * wanted,
        z.map((value, i) => value + t * step[i]),
      );
      if (trial.merit <= (1 - 2 * DECREASE * (1 - TAU * FIRST_EPSILON) * t) * reference) next = trial;
    }
    if (!next) break;
    point = next;
    history.push(Math.sqrt(point.merit));
  }
  return { z: point.z, history };
}

type Answer = { y: Float64Array; history: number[] };

/** Solves for unknowns in which C's entries are `stretch` times larger than the distance weighs them. */
function solveScaled(
  { A, g }: Equations,
  prior: Float64Array,
  bound: number,
  dampingWeight: number,
  stretch: number,
): Answer | null {
  const weights = prior.map((_, slot) => (slot % 2 === DAMPING ? dampingWeight * stretch : 1));
  const curvature = prior.map((_, slot) => (slot % 2 === DAMPING ? stretch ** -2 : 1));
  const unknowns = weights.filter((_, slot) => isUnknown(slot)).length;
  const size =
    norm(prior.map((value, slot) => value * weights[slot])) / Math.sqrt(unknowns) || norm(g) / norm(A.values) || 1;
  const scales = weights.map((weight) => (weight * PRIOR_SIZE) / size);
  const divided = (divisor: number): Equations => ({
    A: mapEntries(A, (value, _, slot) => value / scales[slot] / divisor),
    g: g.map((value) => value / divisor),
  });
  const objective = { prior: prior.map((value, slot) => value * scales[slot]), curvature };
  const { u, mu } = regularizedStart(divided(1), objective, bound);
  const xi = Math.max(1, norm(u.map((value, slot) => (value - objective.prior[slot]) * Math.sqrt(curvature[slot]))));
  const divisor = Math.sqrt((2 * xi) / mu);
  const { z, history } = iterate(divided(divisor), objective, bound / divisor, Float64Array.from([...u, xi]));
  if (!(history.at(-1)! <= ACCEPTED)) return null;
  return { y: scales.map((scale, slot) => (isUnknown(slot) ? Math.max(z[slot], 0) / scale : 0)), history };
}

/**
 * Null if the method fails, as it must when no physical chain meets the bound. In a lightly damped, stiff chain C is
 * far below the smoothing ε, yet |λ| times stronger in the equations; its unknowns are then stretched to balance A.
 */
export function smoothingNewton(
  equations: Equations,
  prior: Float64Array,
  bound: number,
  dampingWeight: number,
): Answer | null {
  const squares = [0, 0];
  forEachEntry(equations.A, (_, slot, value) => (squares[slot % 2] += value ** 2));
  const balance = Math.sqrt(squares[DAMPING] / squares[STIFFNESS]) / dampingWeight;
  const stretches = balance > UNBALANCED ? [balance, Math.sqrt(balance), 1] : [1];
  for (const stretch of stretches) {
    const answer = solveScaled(equations, prior, bound, dampingWeight, stretch);
    if (answer) return answer;
  }
  return null;
}
