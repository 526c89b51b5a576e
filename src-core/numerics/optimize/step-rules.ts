/**
 * The rules by which `levenbergMarquardt` damps a step and accepts it. A rule remembers its damping
 * from one iteration to the next, so each run needs a rule of its own.
 */
import { multiplyVector } from '../../linalg/product';
import { twoNorm } from '../../linalg/svd';
import { EPSILON, type Matrix } from '../../linalg/types';
import { dot, maxAbs, norm } from '../../linalg/vector';
import { dampedStep } from './damped-step';
import { backtrack } from './line-search';

/** The problem about the present iterate, in the scaled unknowns. */
export interface Linearization<Trial> {
  x: Float64Array;
  residual: Float64Array;
  /** ½|r|². */
  value: number;
  /** An unknown that is held at a bound has a zero column. */
  J: Matrix;
  /** Evaluates the point to which a step leads; null outside the domain. */
  tryStep(step: Float64Array): Trial | null;
}

export interface AcceptedStep<Trial> {
  trial: Trial;
  /** No further progress is to be expected. */
  isLast: boolean;
}

/** One iteration. It gives null if there is no step worth taking. */
export type StepRule = <Trial extends { value: number }>(at: Linearization<Trial>) => AcceptedStep<Trial> | null;

/** Marquardt's factor, by which the damping falls after a good step and rises after a bad one. */
const DAMPING_FACTOR = 10;
/** Less damping than this, relative to |J|², is lost in rounding. */
const MIN_DAMPING = 1e-16;
/** After a bad step the damping is at least this, which saves the trials in between. Empirical. */
const MIN_DAMPING_AFTER_RISE = 1e-8;

export interface MonotoneSettings {
  /** Relative to |J|²: about 1e-3 for a start that is near, and 1 for one that may be far. */
  firstDamping: number;
  /** A step no longer than this is still tried, but is the last. Default 0. */
  finalStep?: number;
  /** The run ends, and saves the evaluation, at a step with no entry above this. Default 0. */
  negligibleStep?: number;
  /**
   * The run also ends at a step that promises to lower ½|r|² by no more than this share. Default 0.
   */
  negligibleGain?: number;
}

/**
 * The damping is μ|J|², and is raised until a step lowers ½|r|². Marquardt, "An algorithm for
 * least-squares estimation of nonlinear parameters", 1963. One QR factorisation and one evaluation
 * a trial.
 */
export function monotoneSteps(settings: MonotoneSettings): StepRule {
  const { finalStep = 0, negligibleStep = 0, negligibleGain = 0 } = settings;
  let mu = settings.firstDamping;

  return ({ residual, value, J, tryStep }) => {
    const squaredNorm = twoNorm(J) ** 2;
    if (squaredNorm === 0) return null;
    do {
      const step = dampedStep(J, residual, mu * squaredNorm);
      const gain = -dot(residual, multiplyVector(J, step));
      const isWorthTrying = maxAbs(step) > negligibleStep && gain > negligibleGain * value;
      if (!isWorthTrying) return null;

      const trial = tryStep(step);
      const isLast = norm(step) <= finalStep;
      if (trial && trial.value < value) {
        mu = Math.max(mu / DAMPING_FACTOR, MIN_DAMPING);
        return { trial, isLast };
      }
      if (isLast) return null;
      mu = Math.max(DAMPING_FACTOR * mu, MIN_DAMPING_AFTER_RISE);
    } while (mu * squaredNorm < Infinity);
    return null;
  };
}

/** The constants in section 6 of Anis, Abdelkader and Mostafa. */
const PAPER = {
  /** η₁ and η₂, on the ratio of the actual decrease to the predicted one. */
  poorRatio: 0.1,
  goodRatio: 0.8,
  /** γ₁ and γ₂, the factors on β. */
  loosen: 0.1,
  tighten: 10,
  /** ζ, the weight of earlier values in the reference value. */
  memory: 0.5,
  /** δ and σ of the backtracking. */
  sufficientDecrease: 0.1,
  shrink: 0.4,
  minBeta: 1e-4,
  firstBeta: 1e-3,
};
/**
 * A run that lasts this long has weak directions, which the paper's least β all but freezes. Then β
 * may fall further.
 */
const SLOW_ITERATIONS = 15;
/** A run has stalled after this many iterations in a row without progress. Empirical. */
const MAX_IDLE_ITERATIONS = 12;
/** An iteration makes progress if it lowers the least value by this share. */
const MIN_PROGRESS = 1e-12;
/** A step below this share of |x| moves x by rounding alone. */
const MIN_RELATIVE_STEP = 1e-14;

/**
 * The damping is β|r|, so residuals and unknowns should be scaled to about 1. A step is judged
 * against a weighted mean of the earlier values, and shortened if it is poor: ½|r|² may rise, but
 * never above its start.
 *
 * Algorithm 2.1 of Anis, Abdelkader and Mostafa, "Optimization methods for the quadratic eigenvalue
 * assignment problem with bounded feedback controller", 2025. One QR factorisation an iteration.
 */
export function nonmonotoneSteps(): StepRule {
  let beta = PAPER.firstBeta;
  let iteration = 0;
  let idleIterations = 0;
  let leastValue = Infinity;
  let reference = Infinity;
  let referenceWeight = 1;

  function adaptDamping(ratio: number): void {
    const minBeta = iteration > SLOW_ITERATIONS ? EPSILON : PAPER.minBeta;
    if (!(ratio > PAPER.poorRatio)) beta *= PAPER.tighten;
    else if (ratio >= PAPER.goodRatio) beta = Math.max(PAPER.loosen * beta, minBeta);
  }

  function remember(value: number): void {
    const earlierWeight = PAPER.memory * referenceWeight;
    referenceWeight = earlierWeight + 1;
    reference = (earlierWeight * reference + value) / referenceWeight;
    idleIterations = value < (1 - MIN_PROGRESS) * leastValue ? 0 : idleIterations + 1;
    leastValue = Math.min(leastValue, value);
  }

  return ({ x, residual, value, J, tryStep }) => {
    iteration++;
    if (iteration === 1) {
      reference = value;
      leastValue = value;
    }
    const d = dampedStep(J, residual, beta * norm(residual));
    if (norm(d) <= MIN_RELATIVE_STEP * norm(x)) return null;

    const change = multiplyVector(J, d);
    const slope = dot(residual, change);
    const predictedDecrease = Math.abs(slope + dot(change, change) / 2);
    const full = tryStep(d);
    const ratio = full ? (reference - full.value) / predictedDecrease : -Infinity;
    const tryShare = (share: number): typeof full => (share === 1 ? full : tryStep(d.map((entry) => share * entry)));
    const trial =
      ratio >= PAPER.poorRatio ? full : backtrack(tryShare, reference, slope, PAPER.shrink, PAPER.sufficientDecrease);
    if (!trial) return null;

    adaptDamping(ratio);
    remember(trial.value);
    return { trial, isLast: idleIterations >= MAX_IDLE_ITERATIONS };
  };
}
