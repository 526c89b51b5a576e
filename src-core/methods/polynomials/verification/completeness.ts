/**
 * Whether a list of roots repeats one, or lacks one that a homotopy reaches. All points are in the
 * balanced variables.
 */
import type { Random } from '../../../base/random';
import { sum } from '../../../linalg/vector';
import type { SolutionRegion } from '../choose-solver';
import type { BalancedEquations } from '../roots/balance';
import { bezoutNumber } from '../roots/bezout';
import { PolynomialEquations } from '../roots/equations';
import { addStep, areClose, pointSize, type ComplexPoint } from '../roots/point';
import { createHomotopy } from './homotopy';

/** Paths × the terms that a Jacobian evaluates: about a tenth of a second. */
const MAX_WORK = 16_000;
/** What a path costs beside its terms, counted in terms. */
const PATH_OVERHEAD = 200;
const MAX_NEWTON_STEPS = 12;
/** A path's end from which Newton's method takes a longer relative step is near no root. */
const LONGEST_STEP = 0.1;
/** A regular root is located to `error`; the solvers merge roots within `resolution`. Empirical. */
const REGULAR = { step: 1e-11, residual: 1e-13, leastSingularValue: 1e-7, error: 1e-9, resolution: 2e-6 };
/**
 * Newton's method crawls to a multiple root, which is believed only near the origin and is located
 * roughly.
 */
const MULTIPLE = { step: 1e-4, residual: 1e-14, size: 100, resolution: 3e-3 };
/** Listed points this close, relative to their size, are one and the same. */
const REPEATED = 1e-12;

interface LocatedRoot {
  point: ComplexPoint;
  /** The distance within which it is known. */
  error: number;
  /** The distance within which a listed root stands for it. */
  resolution: number;
}

/** The root to which Newton's method leads from the end of a path, if there is one beyond doubt. */
function rootNear(equations: PolynomialEquations, end: ComplexPoint): LocatedRoot | undefined {
  let point = end;
  let step = equations.newtonStep(point);
  for (let count = 0; count < MAX_NEWTON_STEPS && step.length > REGULAR.step; count++) {
    if (!(step.length < LONGEST_STEP)) return undefined;
    point = addStep(point, step.change);
    step = equations.newtonStep(point);
  }
  const { length, residual, leastSingularValue } = step;
  const size = pointSize(point);
  if (length <= REGULAR.step && leastSingularValue > REGULAR.leastSingularValue) {
    const root = addStep(point, step.change);
    if (!(equations.relativeResidual(root) < REGULAR.residual)) return undefined;
    return { point: root, error: REGULAR.error * size, resolution: REGULAR.resolution * size };
  }
  const isMultiple = length < MULTIPLE.step && residual < MULTIPLE.residual && size < MULTIPLE.size;
  if (!isMultiple) return undefined;
  return { point, error: MULTIPLE.step * size, resolution: MULTIPLE.resolution * size };
}

/** Whether the root lies in the region wherever its error may put it. */
function isSurelyIn({ point, error }: LocatedRoot, { domain, box = [] }: SolutionRegion, scales: number[]): boolean {
  if (domain === 'real' && !point.every(({ im }) => Math.abs(im) < error)) return false;
  return box.every(([low, high], j) => {
    const value = point[j].re;
    return value - error > low / scales[j] && value + error < high / scales[j];
  });
}

/** How many of the points repeat another. */
export function countRepeats(points: readonly ComplexPoint[]): number {
  const sorted = points.toSorted((x, y) => x[0].re - y[0].re);
  function recursLater(x: ComplexPoint, k: number): boolean {
    const distance = REPEATED * pointSize(x);
    for (let later = k + 1; later < sorted.length && sorted[later][0].re - x[0].re < distance; later++) {
      if (areClose(x, sorted[later], distance)) return true;
    }
    return false;
  }
  return sorted.filter(recursLater).length;
}

/**
 * Follows all the homotopy's paths, or an evenly spread sample where that would take too long, and
 * gives the roots in the region that are not `listed`. To find none is strong evidence but no
 * proof, since a path can be lost.
 */
export function findUnlistedRoots(
  { equations, scales }: BalancedEquations,
  listed: readonly ComplexPoint[],
  region: SolutionRegion,
  random: Random,
): { unlisted: ComplexPoint[]; pathsFollowed: number } {
  const pathCount = bezoutNumber(equations.polynomials);
  const termCount = sum(equations.polynomials.map(({ terms }) => terms.length));
  const workPerPath = PATH_OVERHEAD + termCount * equations.variableCount;
  const pathsFollowed = Math.min(pathCount, Math.floor(MAX_WORK / workPerPath));
  const unlisted: ComplexPoint[] = [];
  if (pathsFollowed === 0) return { unlisted, pathsFollowed };

  const endOfPath = createHomotopy(equations, random);
  for (let k = 0; k < pathsFollowed; k++) {
    const path = Math.floor(((k + random.uniform()) * pathCount) / pathsFollowed);
    const end = endOfPath(path);
    const root = end && rootNear(equations, end);
    if (!root || !isSurelyIn(root, region, scales)) continue;
    const standsForRoot = (x: ComplexPoint): boolean => areClose(x, root.point, root.resolution);
    if (!listed.some(standsForRoot) && !unlisted.some(standsForRoot)) unlisted.push(root.point);
  }
  return { unlisted, pathsFollowed };
}
