/**
 * What `auto` does with several inputs. It minimises Sun's measure from several starts, since the
 * minima are local, and then polishes the best on a blend that trades a little κ_F for much κ₂.
 *
 * Needs poles that admit a full set of eigenvectors. Returns the point that it chose, with the
 * record of the first search, and adds each search to `stages`. `converged` is false only if both
 * searches were cut short. O(n³) an iteration. The counts, weights and tolerances were tuned on
 * random plants.
 */
import type { Context } from '../../../base/context';
import { singularValues } from '../../../linalg/svd';
import type { Matrix } from '../../../linalg/types';
import { indices, norm, reciprocals, type Vector } from '../../../linalg/vector';
import type { Minimum } from '../../../numerics/optimize/quasi-newton';
import type { PlacementStage } from '../stages';
import {
  blendedCondition,
  logarithmOf,
  lostVolume,
  meanSquaredCondition,
  squaredGain,
  sumOfMeasures,
} from './measures';
import { lowestMinimum } from './multistart';
import { columnsAt, randomPoint, withUnitVectors, type ChosenEigenvectors, type EigenvectorSpace } from './space';

interface RobustSettings {
  /** For each pole: how much its condition number counts. */
  weights?: Vector;
  /**
   * When poles are kept: the matrix that takes the gain to its effect BK on the whole plant,
   * relative to the poles' size. That effect tilts the new eigenvectors towards the kept ones,
   * which the moved poles' own conditioning does not see.
   */
  coupling?: Matrix;
}

/** Up to this order a search takes milliseconds, so it can afford many starts and a second opinion. */
const SMALL_ORDER = 12;
/** Beyond this order there is time for one start only. */
const MEDIUM_ORDER = 30;
const TOLERANCES = {
  small: { search: 1e-5, polish: 1e-6 },
  large: { search: 2e-3, polish: 5e-4 },
};
/** The weight of log κ₆₄ beside log κ_F. */
const POLISH_WEIGHT = 0.25;
/** The weights that a second polish tries, in turn. */
const SECOND_POLISH_WEIGHTS = [0.1, 0.5, 0.03, 1, 0, 2, 4, 16];
/** The factor by which a second polish may raise κ_F. */
const MAX_LOSS = 1.05;
/** Condition numbers within this factor count as equal. */
const ALIKE = 1.001;

function startCount(order: number): number {
  if (order <= SMALL_ORDER) return 12;
  return order <= MEDIUM_ORDER ? 3 : 1;
}

/** The searches minimise logarithms, and a stage records the measure itself. */
function stageOf(name: PlacementStage['name'], { iterations, history }: Minimum): PlacementStage {
  return { name, iterations, history: history.map(Math.exp) };
}

/** κ_F up to a constant factor, and κ₂. */
function conditionsAt(space: EigenvectorSpace, w: Float64Array): { frobenius: number; spectral: number } {
  const values = singularValues(columnsAt(space, 'measured', withUnitVectors(space, w)));
  return { frobenius: norm(reciprocals(values)), spectral: values[0] / values[values.length - 1] };
}

/**
 * The eigenvectors of largest volume sometimes beat w in one of the two condition numbers. Then
 * another blend of the two nearly always matches them in both. They are what Tits and Yang's method
 * seeks ("Globally convergent algorithms for robust pole assignment by state feedback", 1996).
 */
function matchLargestVolume(
  space: EigenvectorSpace,
  w: Float64Array,
  starts: Float64Array[],
  stages: PlacementStage[],
): Float64Array {
  const tolerance = TOLERANCES.small.polish;
  const largest = lowestMinimum(space, lostVolume, [w, ...starts.slice(0, 3)], tolerance);
  stages.push({ name: 'volume-comparison', iterations: largest.iterations });

  const rival = conditionsAt(space, largest.x);
  const maxFrobenius = Math.min(ALIKE * rival.frobenius, MAX_LOSS * conditionsAt(space, w).frobenius);
  const isMatch = (point: Float64Array): boolean => {
    const { frobenius, spectral } = conditionsAt(space, point);
    return frobenius <= maxFrobenius && spectral <= ALIKE * rival.spectral;
  };
  if (isMatch(w)) return w;
  for (const weight of SECOND_POLISH_WEIGHTS) {
    const polished = lowestMinimum(space, blendedCondition(weight), [w, largest.x], tolerance);
    if (!isMatch(polished.x)) continue;
    stages.push(stageOf('second-polish', polished));
    return polished.x;
  }
  if (!isMatch(largest.x)) return w;
  stages.push({ name: 'largest-volume' });
  return largest.x;
}

export function searchRobustly(
  space: EigenvectorSpace,
  start: Float64Array,
  { weights, coupling }: RobustSettings,
  { random, progress }: Context,
  stages: PlacementStage[],
): ChosenEigenvectors {
  const isSmall = space.order <= SMALL_ORDER;
  const tolerances = isSmall ? TOLERANCES.small : TOLERANCES.large;
  const conditions = meanSquaredCondition(space, weights);
  const measure = logarithmOf(coupling ? sumOfMeasures(conditions, squaredGain(coupling)) : conditions, 0.5);
  const otherStarts = indices(startCount(space.order) - 1).map(() => randomPoint(space, random));
  const starts = [start, ...otherStarts];
  const searching = (done: number): void => progress(0.6 * done, 'Choosing eigenvectors');
  const best = lowestMinimum(space, measure, starts, tolerances.search, searching);
  stages.push(stageOf('l-bfgs', best));

  // The blend knows neither weights nor kept poles. With those, the same measure is minimised more finely.
  const canBlend = !weights && !coupling;
  const finalMeasure = canBlend ? blendedCondition(POLISH_WEIGHT) : measure;
  const polishing = (done: number): void => progress(0.6 + 0.4 * done, 'Polishing');
  const polished = lowestMinimum(space, finalMeasure, [best.x], tolerances.polish, polishing);
  stages.push(stageOf(canBlend ? 'polish' : 'fine-l-bfgs', polished));

  const comparesVolume = canBlend && isSmall && Number.isFinite(polished.value);
  return {
    w: comparesVolume ? matchLargestVolume(space, polished.x, starts, stages) : polished.x,
    history: best.history.map(Math.exp),
    iterations: best.iterations,
    converged: best.converged || polished.converged,
  };
}
