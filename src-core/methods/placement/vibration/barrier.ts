/**
 * The best fit of the poles by a gain of bounded norm: Newton's method on φ = f - μ log(1 - |u|²),
 * where u is the gain over its bound, for falling μ.
 *
 * Returns a local minimum strictly within the bound. It stops when the pole error is within the
 * tolerance, when μ no longer matters, or after `maxIterations`; the caller judges `poleError`.
 *
 * Anis, Abdelkader and Mostafa, "Optimization methods for the quadratic eigenvalue assignment
 * problem with bounded feedback controller", 2025, Algorithm 5.1. Here μ falls only once the
 * iterate is roughly centred, and the poles decide when to stop: the paper's test on μ alone stops
 * far from them. O(m³n³) an iteration with the Hessian.
 */
import type { Context } from '../../../base/context';
import { cholesky } from '../../../linalg/cholesky';
import { solveTriangular } from '../../../linalg/lu';
import { add, fromColumns, fromRows, scale, shift, stack, transpose } from '../../../linalg/matrix';
import { multiplyVector, transposeTimes } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { dot, norm } from '../../../linalg/vector';
import { dampedStep } from '../../../numerics/optimize/damped-step';
import { backtrack, stepFrom } from '../../../numerics/optimize/line-search';
import { POLE_TOLERANCE } from '../poles';
import type { FittedGain, PoleFitting, PoleMisfit } from './misfit';
import type { FitLimits } from './settings';

/** The paper's first μ, here relative to f. */
const FIRST_WEIGHT = 0.05;
/** The paper's factor by which μ falls. */
const WEIGHT_FACTOR = 0.1;
/** An iterate is centred if Newton's step promises less than this times μ. Empirical. */
const CENTRED = 0.5;
/** After this many steps at one μ it falls, centred or not. Empirical. */
const MAX_CENTRING_STEPS = 25;
/** On the bound f is within about μ of its least value, so a μ this far below f ends the run. */
const DUALITY_GAP = 1e-8;
/** Above this many unknowns J'J stands in for the Hessian, which is then never formed. */
const MAX_HESSIAN_ORDER = 1500;
/** A start is shrunk to this share of the bound. */
const START_SHARE = 0.9;

interface Iterate {
  u: Float64Array;
  misfit: PoleMisfit;
}

/** The barrier's argument, which is 0 on the bound. */
const slackOf = (u: Float64Array): number => 1 - dot(u, u);

/** Newton's step for φ, and φ's slope along it. Where f's Hessian will not do, J'J stands in for it. */
function newtonStep({ u, misfit }: Iterate, bound: number, mu: number): { step: Float64Array; slope: number } {
  const slack = slackOf(u);
  // The barrier's gradient is zu. Its Hessian is zI plus a term of rank one, which one more row of J gives.
  const z = (2 * mu) / slack;
  const barrierRow = u.map((value) => (2 * Math.sqrt(mu) * value) / slack);
  const J = stack(scale(misfit.jacobian(), bound), fromRows([barrierRow]));
  const residual = Float64Array.of(...misfit.residual, 0);
  const gradient = stepFrom(multiplyVector(transpose(J), residual), z, u);

  const curvature = u.length <= MAX_HESSIAN_ORDER ? misfit.curvature() : null;
  const R = curvature && cholesky(shift(add(transposeTimes(J, J), curvature, bound ** 2), z));
  let step: Float64Array;
  if (R) {
    const half = solveTriangular(R, 'upper', fromColumns([gradient]), true);
    step = scale(solveTriangular(R, 'upper', half), -1).data;
  } else {
    // The next u minimises |r + J(next - u)|² + z|next|².
    const next = dampedStep(J, stepFrom(residual, -1, multiplyVector(J, u)), z);
    step = stepFrom(next, -1, u);
  }
  return { step, slope: dot(gradient, step) };
}

function followCentralPath(
  fitting: PoleFitting,
  start: Float64Array,
  bound: number,
  { tolerance, maxIterations }: FitLimits,
  progress: Context['progress'],
): FittedGain {
  const gainAt = (u: Float64Array): Float64Array => u.map((value) => value * bound);
  const visit = (u: Float64Array): Iterate => ({ u, misfit: fitting.at(gainAt(u)) });
  const divisor = Math.max(bound, norm(start) / START_SHARE);
  let current = visit(start.map((value) => value / divisor));
  const history = [current.misfit.value];
  let mu = FIRST_WEIGHT * history[0];
  let centringSteps = 0;

  const phi = ({ u, misfit }: Iterate): number => misfit.value - mu * Math.log1p(-dot(u, u));

  function tryStep(step: Float64Array, length: number): (Iterate & { value: number }) | null {
    const u = stepFrom(current.u, length, step);
    // The slack may fall by little more than μ does.
    if (!(slackOf(u) > 0.5 * WEIGHT_FACTOR * slackOf(current.u))) return null;
    const trial = visit(u);
    return { ...trial, value: phi(trial) };
  }

  while (current.misfit.poleError > tolerance && history.length <= maxIterations) {
    const { step, slope } = newtonStep(current, bound, mu);
    const next = slope < 0 ? backtrack((length) => tryStep(step, length), phi(current), slope) : null;
    let hasHalved = false;
    if (next) {
      hasHalved = next.value < 0.5 * current.misfit.value;
      current = next;
      history.push(next.misfit.value);
      progress(history.length / (history.length + 30), `Iteration ${history.length - 1}`);
      centringSteps++;
      const isOffCentre = -slope > CENTRED * mu;
      if (isOffCentre && centringSteps < MAX_CENTRING_STEPS) continue;
    }
    const isBarrierNegligible = mu * dot(current.u, current.u) <= DUALITY_GAP * current.misfit.value;
    if (isBarrierNegligible && !hasHalved) break;
    mu *= WEIGHT_FACTOR;
    centringSteps = 0;
  }
  return { gain: gainAt(current.u), poleError: current.misfit.poleError, history };
}

/**
 * The minima are local, so if the poles are missed a second run starts from `modalGain`. The better
 * counts.
 */
export function fitWithinBound(
  fitting: PoleFitting,
  bound: number,
  modalGain: () => Matrix,
  limits: FitLimits,
  { random, progress }: Context,
): FittedGain {
  const runFrom = (start: Float64Array, runsDone: number): FittedGain =>
    followCentralPath(fitting, start, bound, limits, (done, text) => progress((runsDone + done) / 2, text));
  const first = runFrom(fitting.start(random), 0);
  if (first.poleError <= Math.max(POLE_TOLERANCE, limits.tolerance)) return first;
  const second = runFrom(modalGain().data, 1);
  return second.history.at(-1)! < first.history.at(-1)! ? second : first;
}
