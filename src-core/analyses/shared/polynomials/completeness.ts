/** Whether a list of solutions lacks one: by Bézout's count where it is reached, and else by a search of another kind. */
import { counted, formatComplex, formatNumber } from '../../../base/format';
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import { indices, sum } from '../../../linalg/vector';
import type { PosedSystem } from '../../../methods/polynomials/posed';
import {
  isWithin,
  moved,
  sizeOf,
  type Equations,
  type Point,
  type Root,
} from '../../../methods/polynomials/roots/equations';
import { countOf } from '../../../methods/polynomials/roots/finishing';
import { bezoutNumber, createHomotopy } from '../../../methods/polynomials/roots/homotopy';
import { toBalanced } from '../../../methods/polynomials/roots/problem';
import { checkAtMost, type Check } from '../../analysis';
import type { SolverOptions } from './options';

/** Paths × the terms that a Jacobian evaluates, with `OVERHEAD` terms more a path: about a tenth of a second. */
const WORK = 16_000;
const OVERHEAD = 200;
const NEWTON_STEPS = 12;
/** A regular root is located to `exact`; the solvers merge roots within `resolution`. */
const REGULAR = { step: 1e-11, misfit: 1e-13, leastSingularValue: 1e-7, exact: 1e-9, resolution: 2e-6 };
/** Newton's method crawls to a multiple root, which is believed only near the origin and is located roughly. */
const MULTIPLE = { step: 1e-4, misfit: 1e-14, size: 100, resolution: 3e-3 };

/** A root in the balanced variables, with the distances within which it is known, and within which it counts as listed. */
interface Witness {
  point: Point;
  error: number;
  resolution: number;
}

function witnessNear(equations: Equations, end: Point): Witness | undefined {
  let point = end;
  let step = equations.newtonStep(point);
  for (let count = 0; count < NEWTON_STEPS && step.length > REGULAR.step; count++) {
    if (!(step.length < 0.1)) return undefined;
    point = moved(point, step.change);
    step = equations.newtonStep(point);
  }
  const { length, misfit, leastSingularValue } = step;
  const size = sizeOf(point);
  if (length <= REGULAR.step && leastSingularValue > REGULAR.leastSingularValue) {
    const root = moved(point, step.change);
    if (!(equations.misfit(root) < REGULAR.misfit)) return undefined;
    return { point: root, error: REGULAR.exact * size, resolution: REGULAR.resolution * size };
  }
  if (length < MULTIPLE.step && misfit < MULTIPLE.misfit && size < MULTIPLE.size)
    return { point, error: MULTIPLE.step * size, resolution: MULTIPLE.resolution * size };
}

function repeatCount(points: readonly Point[]): number {
  const sorted = points.toSorted((x, y) => x[0].re - y[0].re);
  return sorted.filter((x, k) => {
    const distance = 1e-12 * sizeOf(x);
    for (let l = k + 1; l < sorted.length && sorted[l][0].re - x[0].re < distance; l++)
      if (isWithin(x, sorted[l], distance)) return true;
    return false;
  }).length;
}

/** Gives no check for an empty list unless every path was followed or a solution was found. */
export function checkCompleteness(
  posed: PosedSystem,
  roots: readonly Root[],
  { domain, box }: SolverOptions,
  random: Random,
): Check[] {
  const { equations, scales } = posed.balanced();
  const listed = roots.map(({ point }) => toBalanced(point, scales));
  const repeats = repeatCount(listed);
  const total = bezoutNumber(equations.polynomials);
  if (countOf(roots) >= total) {
    const meaning = `The degrees allow ${counted(total, 'solution')} (Bézout's bound), so a list of that many distinct ones is complete.`;
    return [checkAtMost('Completeness', countOf(roots) - total + repeats, 0, meaning, 'This list repeats a solution.')];
  }

  const takesComplex = domain === 'complex' && !posed.isConjugated;
  const isMissing = ({ point, error, resolution }: Witness): boolean =>
    (takesComplex || point.every(({ im }) => Math.abs(im) < error)) &&
    (box ?? []).every(
      ([low, high], j) => point[j].re - error > low / scales[j] && point[j].re + error < high / scales[j],
    ) &&
    !listed.some((x) => isWithin(x, point, resolution));
  const termCount = sum(equations.polynomials.map(({ terms }) => terms.length));
  const followed = Math.min(total, Math.floor(WORK / (OVERHEAD + termCount * equations.variableCount)));
  const follow = followed > 0 ? createHomotopy(equations, random) : undefined;
  const missing: Point[] = [];
  for (const k of indices(followed)) {
    const path = Math.floor(((k + random.uniform()) * total) / followed);
    const end = follow!(path);
    const witness = end && witnessNear(equations, end);
    if (!witness || !isMissing(witness)) continue;
    listed.push(witness.point);
    missing.push(witness.point.map((value, j) => complex.scale(value, scales[j])));
  }

  const faults = missing.length + repeats;
  const isWhole = followed === total;
  if (faults === 0 && (followed === 0 || (roots.length === 0 && !isWhole))) return [];
  const example = missing[0]?.map((value) => (takesComplex ? formatComplex(value) : formatNumber(value.re)));
  const extent = isWhole ? 'all its paths' : `${followed} of its ${formatNumber(total)} paths`;
  return [
    checkAtMost(
      isWhole ? 'Completeness' : 'Search for more solutions',
      faults,
      0,
      `The number of solutions that the list repeats, or lacks among those that a homotopy reaches on ${extent}.`,
      example ? `One that it lacks is (${example.join(', ')}). Try another method.` : '',
    ),
  ];
}
