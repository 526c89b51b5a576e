/**
 * Frequencies are matched, nearly or exactly, by more than one structure, so a fit is repeated from seeded starts. The
 * first fit stays the answer unless another is clearly better, and a different one that is about as good is its rival.
 */
import type { Random } from '../../../base/random';
import { maxAbs, maximum, sortedIndices, vectorOf } from '../../../linalg/vector';
import { fitWithinBounds, type BoundedFit, type BoundedProblem } from './bounded-fit';

/** Starts change each stiffness by up to this factor, either way. */
const START_FACTOR = 2;
/** A fit is plausible if it changes no stiffness by more than this factor, or no more than the one it is set against. */
const PLAUSIBLE_FACTOR = 3;
/** A further start gets so many steps, and the rest only if it wins. Empirical. */
export const SCOUTING_STEPS = 40;
/** Fits are the same if no stiffness differs by this share. */
const SAME = 0.005;
/** Relative frequency errors that differ by less than this differ by rounding. */
export const ROUNDING = 1e-7;
/** The customary limit on the frequency errors of an updated model. */
export const MAX_ERROR = 0.01;
/** A fit is ruled out once the data are so many times likelier under another. */
const DECISIVE_ODDS = 20;

export interface Search extends BoundedProblem {
  start: Float64Array;
  maxIterations: number;
  /** False if a spring is no longer positive. */
  isPhysical(parameters: Float64Array): boolean;
  /** True if the measured shapes speak clearly for the first fit against the second. */
  doShapesPrefer(fit: BoundedFit, other: BoundedFit): boolean;
}

/** The length of the relative frequency errors. */
export const misfitOf = ({ history }: BoundedFit): number => Math.sqrt(2 * history.at(-1)!);

/** A Latin hypercube in the logarithms of the factors on the stiffnesses, within the bounds. */
function drawStarts({ start, scales, lower, upper }: Search, count: number, random: Random): Float64Array[] {
  const strata = Array.from(start, () => sortedIndices(vectorOf(count, () => random.uniform())));
  return Array.from({ length: count }, (_, k) =>
    start.map((value, j) => {
      const least = Math.max(1 / START_FACTOR, 1 + (lower[j] - value) / scales[j]);
      const most = Math.min(START_FACTOR, 1 + (upper[j] - value) / scales[j]);
      const factor = least * (most / least) ** ((strata[j][k] + random.uniform()) / count);
      return Math.min(upper[j], Math.max(lower[j], value + scales[j] * (factor - 1)));
    }),
  );
}

function areSame({ scales }: Search, fit: BoundedFit, other: BoundedFit): boolean {
  return maxAbs(scales.map((scale, j) => (fit.parameters[j] - other.parameters[j]) / scale)) < SAME;
}

/** The largest factor, up or down, by which a fit changes a stiffness from the start. */
function changeOf({ start, scales }: Search, { parameters }: BoundedFit): number {
  const factors = parameters.map((value, j) => 1 + (value - start[j]) / scales[j]);
  return maximum(factors.map((factor) => (factor > 0 ? Math.max(factor, 1 / factor) : Infinity)));
}

function isPlausible(search: Search, fit: BoundedFit, beside: BoundedFit): boolean {
  return changeOf(search, fit) <= Math.max(PLAUSIBLE_FACTOR, changeOf(search, beside));
}

const isClearlyBetter = (fit: BoundedFit, than: BoundedFit): boolean =>
  misfitOf(fit) + ROUNDING < Math.SQRT1_2 * misfitOf(than);

/**
 * With noise of unknown size and d more frequencies than parameters, the odds between two fits are the ratio of their
 * misfits to the power d. So with few frequencies to spare, a misfit several times larger may still be the true one's.
 */
function isAboutAsGood({ measured, start }: Search, fit: BoundedFit, as: BoundedFit): boolean {
  if (!isClearlyBetter(as, fit)) return true;
  const spare = Math.max(1, measured.length - start.length);
  const error = maxAbs(fit.frequencies.map((omega, i) => omega / measured[i] - 1));
  return error <= MAX_ERROR && misfitOf(fit) <= DECISIVE_ODDS ** (1 / spare) * misfitOf(as);
}

/** The distinct fits from `count` further starts, other than the first fit, by rising misfit. */
function otherFits(
  search: Search,
  first: BoundedFit,
  count: number,
  random: Random,
  onStart: (k: number) => void,
): BoundedFit[] {
  const fits: BoundedFit[] = [];
  for (const [k, parameters] of drawStarts(search, count, random).entries()) {
    onStart(k);
    const solution = search.solve(parameters);
    if (!solution) continue;
    const steps = Math.min(SCOUTING_STEPS, search.maxIterations);
    const isKnown = (fit: BoundedFit): boolean =>
      [first, ...fits].some(
        (known) => known.converged && areSame(search, fit, known) && misfitOf(known) <= misfitOf(fit),
      );
    const fit = fitWithinBounds(search, { ...solution, parameters }, steps, isKnown);
    if (!isKnown(fit) && search.isPhysical(fit.parameters)) fits.push(fit);
  }
  return fits.sort((a, b) => misfitOf(a) - misfitOf(b));
}

function finished(search: Search, fit: BoundedFit): BoundedFit {
  if (fit.converged) return fit;
  const rest = fitWithinBounds(search, fit, search.maxIterations - (fit.history.length - 1));
  return { ...rest, history: [...fit.history, ...rest.history.slice(1)] };
}

export function bestOfStarts(
  search: Search,
  first: BoundedFit,
  count: number,
  random: Random,
  onStart: (k: number) => void,
): { fit: BoundedFit; rival?: BoundedFit } {
  const others = otherFits(search, first, count, random, onStart);
  // Where the data cannot rule out the first fit, neither a far one nor one with the wrong shapes displaces it.
  const better = others.filter(
    (other) =>
      isClearlyBetter(other, first) &&
      (!isAboutAsGood(search, first, other) ||
        (isPlausible(search, other, first) && !search.doShapesPrefer(first, other))),
  );
  const equals = better
    .filter((other) => !isClearlyBetter(better[0], other))
    .sort((a, b) => changeOf(search, a) - changeOf(search, b));
  const chosen = equals.find((other) => !equals.some((peer) => search.doShapesPrefer(peer, other))) ?? first;
  const fit = finished(search, chosen);
  const rival = [first, ...others].find(
    (other) =>
      other !== chosen &&
      other.converged &&
      !areSame(search, other, fit) &&
      isAboutAsGood(search, other, fit) &&
      isPlausible(search, other, fit) &&
      !search.doShapesPrefer(fit, other),
  );
  return { fit, rival };
}
