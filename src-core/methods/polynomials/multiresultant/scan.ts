/** Scans a hidden variable t for the values at which a matrix M(t) loses rank. */
import type { Random } from '../../../base/random';
import { transpose } from '../../../linalg/matrix';
import { multiplyVector } from '../../../linalg/product';
import { rankAbove, singularValues } from '../../../linalg/svd';
import { allFinite, indices, linspace, minimum, vectorOf } from '../../../linalg/vector';
import type { CoordinateRange } from '../../../numerics/multivariate/box';
import { findMinimum } from '../../../numerics/scalar-search';
import { leastEigenvalue } from './least-eigenvalue';
import { hiddenMatrixAt, type HiddenVariableMatrix } from './matrix';

export interface ResultantScan {
  /** The order of the matrix. */
  size: number;
  /** Its nullity at every t. */
  nullity: number;
  points: Float64Array;
  /** At each point, the least eigenvalue of M'M beyond that nullity. */
  lambda: Float64Array;
  /** The steps of conjugate gradients at each point. */
  steps: Float64Array;
}

/** Shares of the largest singular value: zero for every t, and zero at the bottom of a dip. */
const ZERO = { always: 1e-13, dip: 1e-6 };
/** The nullity at every t is the least at so many random values. */
const NULLITY_SAMPLES = 3;
/** A zero of λ lies below this share of its dip's rim. Empirical. */
const MIN_DEPTH = 1e-3;
/**
 * The share of a dip's width to which its bottom is located. The conjugate gradients are less
 * accurate than the SVD.
 */
const PRECISION = { scan: 1e-5, svd: 1e-9 };
/** Noise on the start vector lets the iteration leave an eigenvector that is no longer the least. */
const NOISE = 0.01;

function genericNullity(M: HiddenVariableMatrix, [low, high]: CoordinateRange, random: Random): number {
  const nullities = indices(NULLITY_SAMPLES).map(() => {
    const t = low + (high - low) * random.uniform();
    const values = singularValues(hiddenMatrixAt(M, t));
    return M.cols - rankAbove(values, ZERO.always * values[0]);
  });
  return Math.min(M.cols - 1, minimum(nullities));
}

/**
 * λ(t) by Algorithm 8, each time from the last vector. An SVD steps in where it stalls, or M is
 * singular for every t.
 */
function lambdaFunction(
  M: HiddenVariableMatrix,
  nullity: number,
  random: Random,
): (t: number) => { lambda: number; steps: number } {
  const size = M.cols;
  let u = vectorOf(size, () => random.normal());
  return (t) => {
    const A = hiddenMatrixAt(M, t);
    const bySvd = (): number => singularValues(A)[size - 1 - nullity] ** 2;
    if (nullity > 0) return { lambda: bySvd(), steps: 0 };
    const transposed = transpose(A);
    const start = u.map((value) => value + (NOISE * random.normal()) / Math.sqrt(size));
    const found = leastEigenvalue((x) => multiplyVector(transposed, multiplyVector(A, x)), start);
    if (allFinite(found.vector)) u = found.vector;
    return { lambda: found.converged ? found.lambda : bySvd(), steps: found.steps };
  };
}

/** The paper's scan, at `count` evenly spaced points. */
export function scanRange(
  M: HiddenVariableMatrix,
  range: CoordinateRange,
  count: number,
  random: Random,
): ResultantScan {
  const nullity = genericNullity(M, range, random);
  const points = linspace(...range, count);
  const found = Array.from(points, lambdaFunction(M, nullity, random));
  return {
    size: M.cols,
    nullity,
    points,
    lambda: Float64Array.from(found, ({ lambda }) => lambda),
    steps: Float64Array.from(found, ({ steps }) => steps),
  };
}

/**
 * The bottom of each dip in the `values` of f on a grid, by Brent's method, and the height of the
 * dip's rim.
 */
function findDips(
  f: (t: number) => number,
  grid: Float64Array,
  values: Float64Array,
  precision: number,
): { x: number; value: number; rim: number }[] {
  return indices(grid.length).flatMap((k) => {
    // Past an end of the grid the comparison is false, so an end can be a dip.
    if (values[k] >= values[k - 1] || values[k] > values[k + 1]) return [];
    const left = Math.max(0, k - 1);
    const right = Math.min(grid.length - 1, k + 1);
    const tolerance = precision * (grid[right] - grid[left]);
    const bottom = findMinimum(f, grid[left], grid[right], tolerance, grid[k]);
    return [{ ...bottom, rim: Math.max(values[left], values[right]) }];
  });
}

/** The zeros of a scan's λ, which are the paper's candidates for that coordinate. */
export function zerosOfScan(M: HiddenVariableMatrix, scan: ResultantScan, random: Random): number[] {
  const at = lambdaFunction(M, scan.nullity, random);
  const dips = findDips((t) => at(t).lambda, scan.points, scan.lambda, PRECISION.scan);
  return dips.filter(({ value, rim }) => value <= MIN_DEPTH * rim).map(({ x }) => x);
}

/** The values in `range` at which M loses rank, by the SVD on a grid of `count` points. */
export function findRankDrops(
  M: HiddenVariableMatrix,
  range: CoordinateRange,
  count: number,
  random: Random,
): number[] {
  const place = M.cols - 1 - genericNullity(M, range, random);
  const sigmaAt = (t: number): Float64Array => singularValues(hiddenMatrixAt(M, t));
  const leastSquared = (t: number): number => sigmaAt(t)[place] ** 2;
  const grid = linspace(...range, count);
  const bottoms = findDips(leastSquared, grid, grid.map(leastSquared), PRECISION.svd).map(({ x }) => x);
  return bottoms.filter((t) => {
    const sigma = sigmaAt(t);
    return sigma[place] < ZERO.dip * Math.max(1, sigma[0]);
  });
}
