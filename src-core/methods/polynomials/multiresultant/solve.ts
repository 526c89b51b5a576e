/**
 * Real solutions in a box: Allgower, Georg and Miranda, "The method of resultants for computing real solutions of
 * polynomial systems", 1992. Each variable is scanned for the values at which its multiresultant matrix loses rank, and
 * every combination of such values is tested. The paper's square matrix can be singular where no solution lies, or
 * everywhere, so the rectangular matrix of all multiples proposes values too; each root says whether the paper's did.
 */
import { refuseOption } from '../../../base/errors';
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import { transpose } from '../../../linalg/matrix';
import { multiplyVector } from '../../../linalg/product';
import { rankAbove, singularValues } from '../../../linalg/svd';
import { allFinite, indices, linspace, minimum, vectorOf } from '../../../linalg/vector';
import type { Multivariate } from '../../../numerics/multivariate/polynomial';
import { findMinimum } from '../../../numerics/scalar-search';
import { isWithin, sizeOf, type Point } from '../roots/equations';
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
const MAX_POINTS = 20_001;
/** The grid on which candidates are sought, unless the scan's is finer. */
const SEARCH_POINTS = 400;
const MAX_COMBINATIONS = 200_000;
/** Shares of the largest singular value: zero for every t, and zero at the bottom of a dip. */
const ZERO = { always: 1e-13, dip: 1e-6 };
/**
 * A zero of λ is located to `precision` of its dip's width, and lies below `depth` of its rim. A combination of zeros
 * is refined if it meets the equations to `misfit`. Empirical.
 */
const SCAN_ZERO = { precision: 1e-5, depth: 1e-3, misfit: 1e-2 };
/** Refinement locates a double root no more closely than this. */
const SAME_ROOT = 1e-5;
/** Noise on the start vector lets the iteration leave an eigenvector that is no longer the least. */
const NOISE = 0.01;

function nullityOf(M: HiddenMatrix, [low, high]: Range, random: Random): number {
  const counts = indices(3).map(() => {
    const values = singularValues(matrixAt(M, low + (high - low) * random.uniform()));
    return M.cols - rankAbove(values, ZERO.always * values[0]);
  });
  return Math.min(M.cols - 1, minimum(counts));
}

/** λ(t) by Algorithm 8, each time from the last vector. An SVD steps in where it stalls, or M is singular for every t. */
function lambdaOf(M: HiddenMatrix, nullity: number, random: Random): (t: number) => { lambda: number; steps: number } {
  const size = M.cols;
  let u = vectorOf(size, () => random.normal());
  return (t) => {
    const A = matrixAt(M, t);
    let steps = 0;
    if (nullity === 0) {
      const transposed = transpose(A);
      const start = u.map((value) => value + (NOISE * random.normal()) / Math.sqrt(size));
      const found = leastEigenvalue((x) => multiplyVector(transposed, multiplyVector(A, x)), start);
      if (allFinite(found.vector)) u = found.vector;
      if (found.converged) return found;
      steps = found.steps;
    }
    return { lambda: singularValues(A)[size - 1 - nullity] ** 2, steps };
  };
}

function scan(M: HiddenMatrix, range: Range, count: number, random: Random): Scan {
  const nullity = nullityOf(M, range, random);
  const points = linspace(...range, count);
  const found = Array.from(points, lambdaOf(M, nullity, random));
  return {
    size: M.cols,
    nullity,
    points,
    lambda: Float64Array.from(found, ({ lambda }) => lambda),
    steps: Float64Array.from(found, ({ steps }) => steps),
  };
}

/** The bottom of each dip in the `values` of f on a grid, by Brent's method, and the height of the dip's rim. */
function dipsOf(
  f: (t: number) => number,
  grid: Float64Array,
  values: Float64Array,
  precision: number,
): { x: number; value: number; rim: number }[] {
  return indices(grid.length).flatMap((k) => {
    if (values[k] >= values[k - 1] || values[k] > values[k + 1]) return [];
    const left = Math.max(0, k - 1);
    const right = Math.min(grid.length - 1, k + 1);
    const bottom = findMinimum(f, grid[left], grid[right], precision * (grid[right] - grid[left]), grid[k]);
    return [{ ...bottom, rim: Math.max(values[left], values[right]) }];
  });
}

/** The zeros of a scan's λ, which are the paper's candidates for that coordinate. */
function zerosOf(M: HiddenMatrix, { nullity, points, lambda }: Scan, random: Random): number[] {
  const at = lambdaOf(M, nullity, random);
  return dipsOf((t) => at(t).lambda, points, lambda, SCAN_ZERO.precision)
    .filter(({ value, rim }) => value <= SCAN_ZERO.depth * rim)
    .map(({ x }) => x);
}

/** The values in `range` at which M loses rank, by Brent's method in each dip of a grid. */
function rankDrops(M: HiddenMatrix, range: Range, count: number, random: Random): number[] {
  const place = M.cols - 1 - nullityOf(M, range, random);
  const least = (t: number): number => singularValues(matrixAt(M, t))[place] ** 2;
  const grid = linspace(...range, count);
  return dipsOf(least, grid, grid.map(least), 1e-9)
    .map(({ x }) => x)
    .filter((x) => {
      const sigma = singularValues(matrixAt(M, x));
      return sigma[place] < ZERO.dip * Math.max(1, sigma[0]);
    });
}

const combinationCount = (coordinates: number[][]): number =>
  coordinates.reduce((count, { length }) => count * length, 1);

function combinationsOf(coordinates: number[][]): Point[] {
  return coordinates.reduce<Point[]>(
    (points, values) => points.flatMap((x) => values.map((value) => [...x, complex.of(value)])),
    [[]],
  );
}

/** The scans are of the equations as `given`; the matrix of all multiples is that of the balanced ones. */
export function solveByMultiresultant(
  { equations, scales, context }: Problem,
  given: readonly Multivariate[],
  box: readonly Range[],
  step?: number,
): Answer<{ scans: Scan[] }> {
  const counts = box.map(([low, high]) => (step ? Math.max(2, Math.round((high - low) / step) + 1) : DEFAULT_POINTS));
  if (counts.some((count) => count > MAX_POINTS))
    refuseOption('step', `The step is too small: a scan takes at most ${MAX_POINTS} points.`);
  const squares = box.map((_, j) => multiresultantMatrices(given, j).square);
  const rectangles = box.map((_, j) => multiresultantMatrices(equations.polynomials, j).full);
  const scans: Scan[] = [];
  const drops: number[][] = [];
  box.forEach(([low, high], j) => {
    context.progress(j / box.length, `Scanning variable ${j + 1} of ${box.length}`);
    scans.push(scan(squares[j], box[j], counts[j], context.random));
    const range: Range = [low / scales[j], high / scales[j]];
    drops.push(rankDrops(rectangles[j], range, Math.max(SEARCH_POINTS, counts[j]), context.random));
    requireSize('combinations of coordinates', combinationCount(drops), MAX_COMBINATIONS, 'Narrow the box.');
  });

  const warnings = [
    'A scan can miss solutions that lie close together, and counts no multiplicities. Compare with another method.',
  ];
  const zeros = scans.map((own, j) => zerosOf(squares[j], own, context.random).map((value) => value / scales[j]));
  const areTooMany = combinationCount(zeros) > MAX_COMBINATIONS;
  if (areTooMany)
    warnings.push('The plotted scans dip too often for their combinations to be tested, so they proposed no solution.');
  const proposed = areTooMany ? [] : combinationsOf(zeros).filter((x) => equations.misfit(x) < SCAN_ZERO.misfit);
  const ofScans = finish(equations, proposed, { counted: false }).map(({ point }) => point);
  const roots = finish(equations, [...combinationsOf(drops), ...ofScans], { longestStep: 0.3, counted: false });
  const isOfScans = (x: Point): boolean => ofScans.some((y) => isWithin(x, y, SAME_ROOT * sizeOf(x)));
  return {
    roots: roots.map((root) => ({ ...root, foundByScan: isOfScans(root.point) })),
    details: { scans },
    warnings,
  };
}
