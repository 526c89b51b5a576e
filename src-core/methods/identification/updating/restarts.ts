/**
 * Frequencies are matched, nearly or exactly, by more than one structure, so a fit is repeated from
 * seeded starts. The first fit stays the answer unless another is clearly better, and a different
 * one that is about as good is its rival.
 */
import type { Context } from '../../../base/context';
import type { Random } from '../../../base/random';
import { indices, sortedIndices, vectorOf } from '../../../linalg/vector';
import { clipToBounds } from '../../../numerics/optimize/levenberg-marquardt';
import { fitWithinBounds, type FrequencyFit } from './bounded-fit';
import {
  areSameParameters,
  doShapesPrefer,
  frequencyMisfit,
  isAboutAsGood,
  isClearlyBetter,
  isPlausible,
  largestChange,
} from './compare-fits';
import { matchedModesAt } from './frequencies';
import type { UpdateProblem } from './problem';

/** Starts change each stiffness by up to this factor, either way. */
const START_FACTOR = 2;
/** A further start gets so many steps, and the rest only if it wins. Empirical. */
export const TRIAL_STEPS = 40;

export interface RestartSettings {
  /** The first one included. */
  starts: number;
  maxIterations: number;
}

/** The places of the parameters that take away all of their stiffness, or more. */
export function lostStiffnesses({ definitions }: UpdateProblem, parameters: Float64Array): number[] {
  return indices(definitions.length).filter((j) => definitions[j].isRelative && parameters[j] <= -1);
}

/** A Latin hypercube in the logarithms of the factors on the stiffnesses, within the bounds. */
function drawStarts(problem: UpdateProblem, count: number, random: Random): Float64Array[] {
  const { start, scales, lower, upper } = problem;
  const strata = Array.from(start, () => sortedIndices(vectorOf(count, () => random.uniform())));
  return indices(count).map((k) => {
    const drawn = start.map((value, j) => {
      const minFactor = Math.max(1 / START_FACTOR, 1 + (lower[j] - value) / scales[j]);
      const maxFactor = Math.min(START_FACTOR, 1 + (upper[j] - value) / scales[j]);
      const share = (strata[j][k] + random.uniform()) / count;
      const factor = minFactor * (maxFactor / minFactor) ** share;
      return value + scales[j] * (factor - 1);
    });
    return clipToBounds(drawn, problem);
  });
}

/**
 * The distinct physical fits from the further starts, other than the first fit, by rising misfit.
 */
function otherFits(
  problem: UpdateProblem,
  first: FrequencyFit,
  { starts, maxIterations }: RestartSettings,
  { random, progress }: Context,
): FrequencyFit[] {
  const others: FrequencyFit[] = [];

  function isKnown(parameters: Float64Array, objective: number): boolean {
    const converged = [first, ...others].filter((fit) => fit.converged);
    const misfit = frequencyMisfit({ objective });
    return converged.some(
      (fit) => areSameParameters(problem, parameters, fit.parameters) && frequencyMisfit(fit) <= misfit,
    );
  }

  const control = { maxIterations: Math.min(TRIAL_STEPS, maxIterations), shouldStop: isKnown };
  for (const [k, parameters] of drawStarts(problem, starts - 1, random).entries()) {
    progress((1 + k / starts) / 2, `Start ${k + 2} of ${starts}`);
    const start = matchedModesAt(problem, parameters);
    if (!start) continue;
    const fit = fitWithinBounds(problem, start, control);
    const isPhysical = lostStiffnesses(problem, fit.parameters).length === 0;
    if (isPhysical && !isKnown(fit.parameters, fit.objective)) others.push(fit);
  }
  return others.sort((a, b) => frequencyMisfit(a) - frequencyMisfit(b));
}

/**
 * Among the best fits that displace the first, the one of least change that the shapes do not speak
 * against.
 */
function chooseFit(problem: UpdateProblem, first: FrequencyFit, others: FrequencyFit[]): FrequencyFit {
  function displacesFirst(other: FrequencyFit): boolean {
    if (!isClearlyBetter(other, first)) return false;
    if (!isAboutAsGood(problem, first, other)) return true;
    // The data cannot rule out the first fit, so neither a far one nor one with the wrong shapes
    // displaces it.
    return isPlausible(problem, other, first) && !doShapesPrefer(problem, first, other);
  }

  const better = others.filter(displacesFirst);
  const best = better.filter((fit) => !isClearlyBetter(better[0], fit));
  best.sort((a, b) => largestChange(problem, a) - largestChange(problem, b));
  return best.find((fit) => !best.some((peer) => doShapesPrefer(problem, peer, fit))) ?? first;
}

/** Gives a fit the steps that it has left. */
function finishFit(problem: UpdateProblem, fit: FrequencyFit, maxIterations: number): FrequencyFit {
  if (fit.converged) return fit;
  const stepsTaken = fit.history.length - 1;
  const rest = fitWithinBounds(problem, fit, { maxIterations: maxIterations - stepsTaken });
  return { ...rest, history: [...fit.history, ...rest.history.slice(1)] };
}

function isRival(problem: UpdateProblem, other: FrequencyFit, fit: FrequencyFit): boolean {
  if (!other.converged || areSameParameters(problem, other.parameters, fit.parameters)) return false;
  return isAboutAsGood(problem, other, fit) && isPlausible(problem, other, fit) && !doShapesPrefer(problem, fit, other);
}

/** The further starts take the second half of the progress. */
export function bestOfStarts(
  problem: UpdateProblem,
  first: FrequencyFit,
  settings: RestartSettings,
  context: Context,
): { fit: FrequencyFit; rival?: FrequencyFit } {
  const others = otherFits(problem, first, settings, context);
  const chosen = chooseFit(problem, first, others);
  const fit = finishFit(problem, chosen, settings.maxIterations);
  const rival = [first, ...others].find((other) => other !== chosen && isRival(problem, other, fit));
  return { fit, rival };
}
