/**
 * Real solutions in a box: Allgower, Georg and Miranda, "The method of resultants for computing real solutions of
 * polynomial systems", 1992. Each variable is scanned for the values at which its multiresultant matrix loses rank, and
 * every combination of such values is tested.
 */
import { refuseOption } from '../../../errors';
import * as complex from '../../../linalg/complex';
import { transpose } from '../../../linalg/matrix';
import { multiplyVector } from '../../../linalg/product';
import { rankAbove, singularValues } from '../../../linalg/svd';
import { allFinite, indices, linspace, minimum, vectorOf } from '../../../linalg/vector';
import type { Multivariate } from '../../../numerics/multivariate/polynomial';
import type { Random } from '../../../numerics/random';
import { findMinimum } from '../../../numerics/scalar-search';
import type { Point } from '../roots/equations';
import { finish } from '../roots/finishing';
import { requireSize, type Answer, type Problem } from '../roots/problem';
import { matrixAt, multiresultantMatrices, type HiddenMatrix } from './matrix';
import { leastEigenvalue } from './sphere';

export type Range = [low: number, high: number];

export interface Scan {
  size: number;
  nullity: number;
  points: Float64Array;
  lambda: Float64Array;
  steps: Float64Array;
}

const DEFAULT_POINTS = 201;
const MOST_POINTS = 20_001;
/** The grid on which candidates are sought, unless the scan's is finer. */
const SEARCH_POINTS = 400;
const MOST_COMBINATIONS = 200_000;
/** Shares of the largest singular value: zero for every t, and zero at the bottom of a dip. */
const ZERO = { always: 1e-13, dip: 1e-6 };
/** Noise on the start vector lets the iteration leave an eigenvector that is no longer the least. */
const NOISE = 0.01;

function nullityOf(M: HiddenMatrix, [low, high]: Range, random: Random): number {
  const counts = indices(3).map(() => {
    const values = singularValues(matrixAt(M, low + (high - low) * random.uniform()));
    return M.cols - rankAbove(values, ZERO.always * values[0]);
  });
  return Math.min(M.cols - 1, minimum(counts));
}

function scan(M: HiddenMatrix, range: Range, count: number, random: Random): Scan {
  const [size, nullity, points] = [M.cols, nullityOf(M, range, random), linspace(...range, count)];
  const steps = new Float64Array(count);
  let u = vectorOf(size, () => random.normal());
  const lambda = points.map((t, k) => {
    const A = matrixAt(M, t);
    if (nullity === 0) {
      const transposed = transpose(A);
      const start = u.map((value) => value + (NOISE * random.normal()) / Math.sqrt(size));
      const found = leastEigenvalue((x) => multiplyVector(transposed, multiplyVector(A, x)), start);
      steps[k] = found.steps;
      if (allFinite(found.vector)) u = found.vector;
      if (found.converged) return found.lambda;
    }
    return singularValues(A)[size - 1 - nullity] ** 2;
  });
  return { size, nullity, points, lambda, steps };
}

/** The values in `range` at which M loses rank, by Brent's method in each dip of a grid. */
function rankDrops(M: HiddenMatrix, range: Range, count: number, random: Random): number[] {
  const place = M.cols - 1 - nullityOf(M, range, random);
  const least = (t: number): number => singularValues(matrixAt(M, t))[place] ** 2;
  const grid = linspace(...range, count);
  const values = grid.map(least);
  return indices(count).flatMap((k) => {
    if (values[k] >= values[k - 1] || values[k] > values[k + 1]) return [];
    const [from, to] = [grid[Math.max(0, k - 1)], grid[Math.min(count - 1, k + 1)]];
    const { x } = findMinimum(least, from, to, 1e-9 * (to - from), grid[k]);
    const sigma = singularValues(matrixAt(M, x));
    return sigma[place] < ZERO.dip * Math.max(1, sigma[0]) ? [x] : [];
  });
}

/** The scans are of the equations as `given`; the candidates come from the balanced ones. */
export function solveByMultiresultant(
  { equations, scales, context }: Problem,
  given: readonly Multivariate[],
  box: readonly Range[],
  step?: number,
): Answer<{ scans: Scan[] }> {
  const counts = box.map(([low, high]) => (step ? Math.max(2, Math.round((high - low) / step) + 1) : DEFAULT_POINTS));
  if (counts.some((count) => count > MOST_POINTS))
    refuseOption('step', `The step is too small: a scan takes at most ${MOST_POINTS} points.`);
  const matrices = box.map((_, j) => [
    multiresultantMatrices(given, j).square,
    multiresultantMatrices(equations.polynomials, j).full,
  ]);
  const scans: Scan[] = [];
  let candidates: Point[] = [[]];
  matrices.forEach(([square, full], j) => {
    context.progress(j / box.length, `Scanning variable ${j + 1} of ${box.length}`);
    scans.push(scan(square, box[j], counts[j], context.random));
    const range = box[j].map((end) => end / scales[j]) as Range;
    const values = rankDrops(full, range, Math.max(SEARCH_POINTS, counts[j]), context.random);
    requireSize('combinations of coordinates', candidates.length * values.length, MOST_COMBINATIONS, 'Narrow the box.');
    candidates = candidates.flatMap((x) => values.map((value) => [...x, complex.of(value)]));
  });
  return {
    roots: finish(equations, candidates, { longestStep: 0.3, counted: false }),
    details: { scans },
    warnings: [
      'A scan can miss solutions that lie close together, and counts no multiplicities. Compare with another method.',
    ],
  };
}
