/**
 * The best fit of the poles by a gain of bounded norm: Newton's method on φ = f - μ log(1 - |u|²), where u is the gain over
 * its bound, for falling μ. Anis, Abdelkader and Mostafa (2025), Algorithm 5.1, except that μ falls only once the iterate
 * is roughly centred and that the poles decide when to stop: the paper's test on μ alone stops far from them.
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
import type { Fit, Stopping } from './least-squares';
import type { Fitting, Misfit } from './misfit';

/** The paper's first μ, here relative to f, and the factor by which it falls. */
const FIRST_WEIGHT = 0.05;
const FALL = 0.1;
/** Centred: Newton's step promises less than this times μ, or this many steps have been taken at one μ. Empirical. */
const CENTRED = 0.5;
const MAX_ITERATIONS = 25;
/** On the bound f is within about μ of its least value, so a μ this far below f ends the run. */
const GAP = 1e-8;
/** Above this many unknowns J'J stands in for the Hessian, which is then never formed. */
const MAX_FOR_HESSIAN = 1500;
/** A start is shrunk to this share of the bound. */
const INSIDE = 0.9;

interface Iterate {
  u: Float64Array;
  misfit: Misfit;
}

/** Newton's step for φ, and φ's slope along it. Where the Hessian is indefinite or undefined, J'J stands in for f's. */
function newtonStep({ u, misfit }: Iterate, bound: number, mu: number): { step: Float64Array; slope: number } {
  const room = 1 - dot(u, u);
  const z = (2 * mu) / room;
  // One more row of J gives the barrier's term of rank one.
  const J = stack(scale(misfit.jacobian(), bound), fromRows([u.map((value) => (2 * Math.sqrt(mu) * value) / room)]));
  const residual = Float64Array.of(...misfit.residual, 0);
  const gradient = stepFrom(multiplyVector(transpose(J), residual), z, u);
  const curvature = u.length <= MAX_FOR_HESSIAN && misfit.curvature();
  const R = curvature && cholesky(shift(add(transposeTimes(J, J), curvature, bound ** 2), z));
  const divide = (T: Matrix): Matrix =>
    solveTriangular(T, 'upper', solveTriangular(T, 'upper', fromColumns([gradient]), true));
  const step = R
    ? scale(divide(R), -1).data
    : stepFrom(dampedStep(J, stepFrom(residual, -1, multiplyVector(J, u)), z), -1, u);
  return { step, slope: dot(gradient, step) };
}

function followPath(
  fitting: Fitting,
  start: Float64Array,
  bound: number,
  stopping: Stopping,
  progress: Context['progress'],
): Fit {
  const visit = (u: Float64Array): Iterate => ({ u, misfit: fitting.at(u.map((value) => value * bound)) });
  let current = visit(start.map((value) => value / Math.max(bound, norm(start) / INSIDE)));
  const history = [current.misfit.value];
  let mu = FIRST_WEIGHT * history[0];
  let steps = 0;
  const phi = ({ u, misfit }: Iterate): number => misfit.value - mu * Math.log1p(-dot(u, u));
  while (current.misfit.poleError > stopping.tolerance && history.length <= stopping.maxIterations) {
    const { step, slope } = newtonStep(current, bound, mu);
    const attempt = (length: number): (Iterate & { value: number }) | null => {
      const u = stepFrom(current.u, length, step);
      // A step takes at most nine tenths of the room that is left, as μ falls by no more.
      const trial = 1 - dot(u, u) > 0.5 * FALL * (1 - dot(current.u, current.u)) && visit(u);
      return trial ? { ...trial, value: phi(trial) } : null;
    };
    const next = slope < 0 && backtrack(attempt, phi(current), slope);
    if (next) {
      current = next;
      history.push(next.misfit.value);
      progress(history.length / (history.length + 30), `Iteration ${history.length - 1}`);
    }
    if (next && -slope > CENTRED * mu && ++steps < MAX_ITERATIONS) continue;
    if (
      mu * dot(current.u, current.u) <= GAP * current.misfit.value &&
      !(next && next.value < 0.5 * history[history.length - 2])
    )
      break;
    [mu, steps] = [FALL * mu, 0];
  }
  return { gain: current.u.map((value) => value * bound), poleError: current.misfit.poleError, history };
}

/** The minima are local: if the poles are missed, a second run starts from the `modal` gain, and the better one counts. */
export function fitWithinBound(
  fitting: Fitting,
  bound: number,
  modal: () => Matrix,
  stopping: Stopping,
  { random, progress }: Context,
): Fit {
  const first = followPath(fitting, fitting.start(random), bound, stopping, (done, text) => progress(done / 2, text));
  if (first.poleError <= Math.max(POLE_TOLERANCE, stopping.tolerance)) return first;
  const second = followPath(fitting, modal().data, bound, stopping, (done, text) => progress((1 + done) / 2, text));
  return second.history.at(-1)! < first.history.at(-1)! ? second : first;
}
