/**
 * Model updating: the changes of stiffness that make a structure's frequencies match measured ones.
 */
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { column, scaleSides } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { indices, maximum, norm } from '../../../linalg/vector';
import { jacobianRank } from '../../../numerics/conditioning';
import { fitWithinBounds, type FrequencyFit } from './bounded-fit';
import { frequencyMisfit, MISFIT_ROUNDING } from './compare-fits';
import { matchedModesAt, MAX_DENSE_ORDER } from './frequencies';
import type { UpdateProblem } from './problem';
import { bestOfStarts, lostStiffnesses, TRIAL_STEPS } from './restarts';

/**
 * Empirical: enough for chains with up to five changed springs. A start on a large model takes
 * about a second.
 */
const DEFAULT_STARTS = { small: 25, medium: 9, large: 4 };
const MAX_MEDIUM_ORDER = 1000;
/**
 * A column of sensitivities below this share of the longest is rounding, and must not be scaled up
 * into information.
 */
const MIN_COLUMN_SHARE = 1e-14;
/** The progress shown for the first fit is half done after so many steps. */
const TYPICAL_STEPS = 5;

export interface Update {
  fit: FrequencyFit;
  /** A different fit that is about as good. */
  rival?: FrequencyFit;
  initialFrequencies: Float64Array;
  /** How many were tried. */
  starts: number;
  /** How many combinations of the parameters the frequencies determine. */
  rank: number;
  /** The places of the parameters that ended at a bound. */
  atBound: number[];
  /** The places of those whose stiffness is no longer positive. */
  negative: number[];
}

/** The sensitivities of the relative errors, with columns of length 1. */
export function unitJacobian({ measured, scales }: UpdateProblem, sensitivity: Matrix): Matrix {
  const weights = measured.map((omega) => 1 / omega);
  const J = scaleSides(weights, sensitivity, scales);
  const lengths = indices(J.cols).map((j) => norm(column(J, j)));
  const floor = MIN_COLUMN_SHARE * maximum(lengths);
  const factors = lengths.map((length) => (length > floor ? 1 / length : 0));
  return scaleSides(null, J, factors);
}

function defaultStarts({ model, measured, parts }: UpdateProblem, first: FrequencyFit): number {
  const n = model.M.rows;
  if (n <= MAX_DENSE_ORDER) return DEFAULT_STARTS.small;
  if (n <= MAX_MEDIUM_ORDER) return DEFAULT_STARTS.medium;
  // An exact fit cannot be bettered. It is one of a family if frequencies are lacking, and alone if
  // some are to spare.
  const isExact = frequencyMisfit(first) < MISFIT_ROUNDING;
  return isExact && measured.length !== parts.length ? 1 : DEFAULT_STARTS.large;
}

/**
 * Minimises ½ Σ (ωᵢ/measuredᵢ - 1)² over the parameters, within their bounds.
 *
 * Needs: a start at which the structure is stable and no matched mode is rigid; any other is
 * refused.
 * Returns: the best local minimum found. At `maxIterations` it is the last iterate, marked as not
 * converged.
 * Tolerance: that of `fitWithinBounds`.
 * Method: damped Gauss-Newton on the frequencies' sensitivities, from the given start and from
 * seeded others.
 * Reference: Friswell and Mottershead, "Finite element model updating in structural dynamics",
 * 1995.
 * Cost: one eigenproblem for each trial step of each start. A large model stays sparse.
 */
export function updateModel(
  problem: UpdateProblem,
  settings: { starts?: number; maxIterations: number },
  context: Context,
): Update {
  const { maxIterations } = settings;
  const initial = matchedModesAt(problem, problem.start);
  if (!initial) {
    refuseOption(
      'modes',
      'At the start a chosen mode is a rigid-body mode, or K is not positive semidefinite. In modes, count past the rigid-body modes.',
    );
  }
  const onIteration = (step: number): void => context.progress(step / (step + TYPICAL_STEPS) / 2, `Step ${step}`);
  const first = fitWithinBounds(problem, initial, { maxIterations, onIteration });

  // Whoever allows only a few steps wants to see where they lead.
  const isWorthRepeating = problem.isMeasured && (first.converged || maxIterations >= TRIAL_STEPS);
  const starts = isWorthRepeating ? (settings.starts ?? defaultStarts(problem, first)) : 1;
  const { fit, rival } = bestOfStarts(problem, first, { starts, maxIterations }, context);

  const p = fit.parameters;
  return {
    fit,
    rival,
    initialFrequencies: initial.frequencies,
    starts,
    rank: jacobianRank(unitJacobian(problem, fit.sensitivity)),
    atBound: indices(p.length).filter((j) => p[j] === problem.lower[j] || p[j] === problem.upper[j]),
    negative: lostStiffnesses(problem, p),
  };
}
