/**
 * Turns a solver's candidates into distinct roots. Rounding scatters a multiple root into a cluster
 * whose mean is accurate, and Newton's method would spoil it, so clusters are sought first. The
 * other candidates are refined, and dropped if their steps are long, as in section 2.3 of Sorber,
 * Van Barel and De Lathauwer (2014).
 *
 * Distances are relative to the size of a point in the balanced variables. The thresholds are
 * empirical.
 */
import * as complex from '../../../linalg/complex';
import { EPSILON } from '../../../linalg/types';
import { maximum, sum } from '../../../linalg/vector';
import { PolynomialEquations } from './equations';
import { linkedGroups } from './linked-groups';
import { multiplicityAt, SINGULAR_JACOBIAN } from './multiplicity';
import { addStep, areClose, pointSize, type ComplexPoint, type PolynomialRoot } from './point';

/** Candidates this close form a cluster. The widest is tried first. */
const LINK_DISTANCES = [3e-2, 3e-3, 1e-4, 1e-6];
/** The relative residual below which a point is a root. */
const MAX_RESIDUAL = { multiple: 1e-11, simple: 1e-12 };
const MAX_NEWTON_STEPS = 8;
/** After a step this short the next would be rounding error. */
const NEGLIGIBLE_STEP = 1e-14;
/** The longest last step, and the distance within which two roots are one. */
const RESOLUTION = 1e-6;
/**
 * Beyond this size, a point whose Jacobian is this singular is a root at infinity that rounding has
 * drawn in.
 */
const FAR = { size: 1e5, leastSingularValue: 1e-12 };
/** How far a stray member of a cluster may lie from its root. */
const CLUSTER_RADIUS = 1e-3;
/** Real and imaginary parts below this may be rounding error. */
const NOISE = { multiple: 1e-10, simple: 1e-14 };

function meanOf(points: ComplexPoint[]): ComplexPoint {
  return points[0].map((_, j) => {
    const re = sum(points.map((x) => x[j].re));
    const im = sum(points.map((x) => x[j].im));
    return complex.scale(complex.of(re, im), 1 / points.length);
  });
}

function isMultipleRoot(equations: PolynomialEquations, x: ComplexPoint): boolean {
  if (pointSize(x) > FAR.size) return false;
  if (!(equations.relativeResidual(x) < MAX_RESIDUAL.multiple)) return false;
  return equations.newtonStep(x).leastSingularValue < SINGULAR_JACOBIAN;
}

/** The multiple roots among the candidates, and the candidates that these do not account for. */
function findMultipleRoots(
  equations: PolynomialEquations,
  candidates: ComplexPoint[],
): { roots: PolynomialRoot[]; rest: ComplexPoint[] } {
  const roots: PolynomialRoot[] = [];

  /**
   * A cluster may hold more candidates than its root's multiplicity; the farthest are then handed
   * back.
   */
  function takeRootFrom(cluster: ComplexPoint[]): ComplexPoint[] {
    if (cluster.length < 2) return cluster;
    const point = meanOf(cluster);
    if (!isMultipleRoot(equations, point)) return cluster;
    const isKnown = roots.some((root) => areClose(root.point, point, RESOLUTION * pointSize(point)));
    if (isKnown) return cluster;
    const multiplicity = multiplicityAt(equations, point, cluster.length) ?? cluster.length;
    roots.push({ point, multiplicity });
    const gap = (x: ComplexPoint): number => maximum(x.map((value, j) => complex.distance(value, point[j])));
    return cluster.sort((x, y) => gap(x) - gap(y)).slice(multiplicity);
  }

  const sizes = new Map(candidates.map((x) => [x, pointSize(x)]));
  let rest = candidates;
  for (const distance of LINK_DISTANCES) {
    const clusters = linkedGroups(rest, (x, y) => areClose(x, y, distance * sizes.get(x)!));
    rest = clusters.flatMap(takeRootFrom);
  }
  return { roots, rest };
}

/** The root to which Newton's method leads from `start`; null if there is none close by. */
function refine(
  equations: PolynomialEquations,
  start: ComplexPoint,
  longestStep: number,
): { point: ComplexPoint; isSingular: boolean } | null {
  let point = start;
  for (let count = 1; ; count++) {
    const { change, length, leastSingularValue } = equations.newtonStep(point);
    if (!(length <= longestStep)) return null;
    point = addStep(point, change);
    if (count < MAX_NEWTON_STEPS && length > NEGLIGIBLE_STEP) continue;

    const isAtInfinity = leastSingularValue < FAR.leastSingularValue && pointSize(point) > FAR.size;
    if (isAtInfinity || length >= RESOLUTION) return null;
    if (!(equations.relativeResidual(point) < MAX_RESIDUAL.simple)) return null;
    return { point, isSingular: leastSingularValue < SINGULAR_JACOBIAN };
  }
}

/** Makes parts that are rounding error exactly zero, unless an equation then holds less well. */
function clearNoise({ evaluator }: PolynomialEquations, { point, multiplicity }: PolynomialRoot): PolynomialRoot {
  const noise = (multiplicity > 1 ? NOISE.multiple : NOISE.simple) * pointSize(point);
  const clear = (value: number): number => (Math.abs(value) < noise ? 0 : value);
  const cleared = point.map(({ re, im }) => complex.of(clear(re), clear(im)));
  const before = evaluator.values(point);
  const after = evaluator.values(cleared);
  const holdsAsWell = evaluator.termSizes(cleared).every((size, i) => {
    const allowed = Math.hypot(before.re[i], before.im[i]) + 4 * EPSILON * size;
    return Math.hypot(after.re[i], after.im[i]) <= allowed;
  });
  return { point: holdsAsWell ? cleared : point, multiplicity };
}

interface RefinementSettings {
  /** A longer Newton step marks a candidate as spurious. */
  longestStep?: number;
  /**
   * False if the candidates do not occur as often as their roots' multiplicities. Every root then
   * counts once.
   */
  countsMultiplicities?: boolean;
}

/** The distinct roots among the candidates. Those that lead to no root are dropped without a word. */
export function refineCandidates(
  equations: PolynomialEquations,
  candidates: ComplexPoint[],
  { longestStep = 1e-2, countsMultiplicities = true }: RefinementSettings = {},
): PolynomialRoot[] {
  const finite = candidates.filter((x) => Number.isFinite(pointSize(x)));
  const { roots, rest } = countsMultiplicities ? findMultipleRoots(equations, finite) : { roots: [], rest: finite };
  for (const candidate of rest) {
    const refined = refine(equations, candidate, longestStep);
    if (!refined) continue;
    const size = pointSize(refined.point);
    const isKnown = roots.some(({ point, multiplicity }) => {
      const mayBeStray = refined.isSingular && (multiplicity > 1 || !countsMultiplicities);
      return areClose(point, refined.point, size * (mayBeStray ? CLUSTER_RADIUS : RESOLUTION));
    });
    if (!isKnown) roots.push({ point: refined.point, multiplicity: 1 });
  }
  return roots.map((root) => clearNoise(equations, root));
}
