/**
 * What `auto` does with several inputs: Sun's measure from several starts, since its minima are local, and then a polish
 * that trades a little κ_F for much κ₂.
 */
import type { Stage } from '../../../analyses/control/place-poles/stages';
import type { Context } from '../../../base/context';
import { singularValues } from '../../../linalg/svd';
import type { Matrix } from '../../../linalg/types';
import { norm, type Vector } from '../../../linalg/vector';
import type { Minimum } from '../../../numerics/optimize/quasi-newton';
import type { Iteration } from '../closed-loop';
import { assemble, normalized, randomPoint, type EigenvectorSpace, type Measure } from '../eigenvector-space';
import { blendedCondition, logarithmOf, lostVolume, squaredGain, sumOf } from '../measures';
import { searchFrom } from '../search';
import { squaredConditions } from './quasi-newton';

export interface RobustOptions {
  weights?: Vector;
  /**
   * When poles are kept: the matrix that takes the gain to its push on the whole plant, relative to the poles' size. That
   * push tilts the new eigenvectors towards the kept ones, which the moved poles' own conditioning does not see.
   */
  coupling?: Matrix;
}

/** The weight of log κ₆₄ beside log κ_F. Like the counts and tolerances below, it was tuned on random plants. */
const POLISH_WEIGHT = 0.25;
/** Up to this order a search takes milliseconds, so it can afford many starts and a second opinion. */
const SMALL = 12;
const TOLERANCES = { small: [1e-5, 1e-6], large: [2e-3, 5e-4] };
/** The weights of a second polish, and how much κ_F it may give up. */
const OTHER_WEIGHTS = [0.1, 0.5, 0.03, 1, 0, 2, 4, 16];
const MAX_LOSS = 1.05;
/** Condition numbers this close count as equal. */
const ALIKE = 1.001;

const startCount = (order: number): number => (order <= SMALL ? 12 : order <= 30 ? 3 : 1);

/** The searches minimise logarithms. */
function stageOf(name: Stage['name'], { iterations, history }: Minimum): Stage {
  return { name, iterations, history: history.map(Math.exp) };
}

function conditionsAt(space: EigenvectorSpace, w: Float64Array): { frobenius: number; spectral: number } {
  const values = singularValues(assemble(space, 'measured', normalized(space, w)));
  return { frobenius: norm(values.map((value) => 1 / value)), spectral: values[0] / values[values.length - 1] };
}

/**
 * The eigenvectors of largest volume, which Tits and Yang's method seeks ("Globally convergent algorithms for robust pole
 * assignment by state feedback", 1996), sometimes win in one of the two condition numbers. Then another blend of the two
 * nearly always matches them in both.
 */
function matchLargestVolume(
  space: EigenvectorSpace,
  w: Float64Array,
  starts: Float64Array[],
  stages: Stage[],
): Float64Array {
  const search = (measure: Measure, from: Float64Array[]): Minimum =>
    searchFrom(space, measure, from, TOLERANCES.small[1])[0];
  const { x: widest, iterations } = search(lostVolume, [w, ...starts.slice(0, 3)]);
  stages.push({ name: 'volume-comparison', iterations });
  const own = conditionsAt(space, w);
  const rival = conditionsAt(space, widest);
  const isMatch = (point: Float64Array): boolean => {
    const { frobenius, spectral } = conditionsAt(space, point);
    return (
      frobenius <= Math.min(ALIKE * rival.frobenius, MAX_LOSS * own.frobenius) && spectral <= ALIKE * rival.spectral
    );
  };
  if (isMatch(w)) return w;
  for (const weight of OTHER_WEIGHTS) {
    const point = search(blendedCondition(weight), [w, widest]);
    if (!isMatch(point.x)) continue;
    stages.push(stageOf('second-polish', point));
    return point.x;
  }
  if (!isMatch(widest)) return w;
  stages.push({ name: 'largest-volume' });
  return widest;
}

export function searchRobustly(
  space: EigenvectorSpace,
  start: Float64Array,
  { weights, coupling }: RobustOptions,
  { random, progress }: Context,
  stages: Stage[] = [],
): Iteration & { w: Float64Array } {
  const conditions = squaredConditions(space, weights);
  const measure = logarithmOf(coupling ? sumOf(conditions, squaredGain(coupling)) : conditions, 0.5);
  const starts = [start, ...Array.from({ length: startCount(space.order) - 1 }, () => randomPoint(space, random))];
  const isSmall = space.order <= SMALL;
  const isPlain = !weights && !coupling;
  const [rough, fine] = TOLERANCES[isSmall ? 'small' : 'large'];
  const [best] = searchFrom(space, measure, starts, rough, (done) => progress(0.6 * done, 'Choosing eigenvectors'));
  const final = isPlain ? blendedCondition(POLISH_WEIGHT) : measure;
  const [polished] = searchFrom(space, final, [best.x], fine, (done) => progress(0.6 + 0.4 * done, 'Polishing'));
  stages.push(stageOf('l-bfgs', best), stageOf(isPlain ? 'polish' : 'fine-l-bfgs', polished));
  return {
    w:
      isPlain && isSmall && Number.isFinite(polished.value)
        ? matchLargestVolume(space, polished.x, starts, stages)
        : polished.x,
    history: best.history.map(Math.exp),
    iterations: best.iterations,
    converged: best.converged || polished.converged,
  };
}
