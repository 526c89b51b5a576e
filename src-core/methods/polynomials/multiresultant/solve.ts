/**
 * Real solutions in a box: Allgower, Georg and Miranda, "The method of resultants for computing
 * real solutions of polynomial systems", 1992. Each variable is scanned for the values at which its
 * multiresultant matrix loses rank, and every combination of such values is tested. The paper's
 * square matrix can be singular where no solution lies, or everywhere, so the rectangular matrix of
 * all multiples proposes values too; each root says whether the paper's did.
 */
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import type { CoordinateBox, CoordinateRange } from '../../../numerics/multivariate/box';
import type { Multivariate } from '../../../numerics/multivariate/polynomial';
import type { BalancedEquations } from '../roots/balance';
import { PolynomialEquations } from '../roots/equations';
import { areClose, pointSize, type ComplexPoint, type FoundRoots } from '../roots/point';
import { refineCandidates } from '../roots/refinement';
import { requireSystemSize } from '../size-limit';
import { multiresultantMatrices } from './matrix';
import { findRankDrops, scanRange, zerosOfScan, type ResultantScan } from './scan';

export interface ScanDetails {
  /** One for each variable. */
  scans: ResultantScan[];
}

/** The points of a scan for which no step is given. */
const DEFAULT_POINTS = 201;
const MAX_POINTS = 20_001;
/** The grid on which the rectangular matrix is searched, unless the scan's is finer. */
const SEARCH_POINTS = 400;
/** Each combination of coordinates costs an evaluation of the equations, or a Newton step. */
const MAX_COMBINATIONS = 200_000;
/**
 * A combination of the scans' zeros is refined if it meets the equations to this relative residual.
 * Empirical.
 */
const MAX_SCAN_RESIDUAL = 1e-2;
/**
 * Coordinates that were found apart are rougher than eigenvalues, so they may take a longer Newton
 * step.
 */
const LONGEST_STEP = 0.3;
/** Refinement locates a double root no more closely than this. */
const SAME_ROOT = 1e-5;

const SCAN_WARNING =
  'A scan can miss solutions that lie close together, and counts no multiplicities. Compare with another method.';
const TOO_MANY_DIPS =
  'The plotted scans dip too often for their combinations to be tested, so they proposed no solution.';

function scanPointCounts(box: CoordinateBox, step: number | undefined): number[] {
  if (!step) return box.map(() => DEFAULT_POINTS);
  const counts = box.map(([low, high]) => Math.max(2, Math.round((high - low) / step) + 1));
  if (counts.some((count) => count > MAX_POINTS))
    refuseOption('step', `The step is too small: a scan takes at most ${MAX_POINTS} points.`);
  return counts;
}

const combinationCount = (coordinates: number[][]): number =>
  coordinates.reduce((count, { length }) => count * length, 1);

/** Every point that takes its j-th coordinate from the j-th list. */
function combinationsOf(coordinates: number[][]): ComplexPoint[] {
  let points: ComplexPoint[] = [[]];
  for (const values of coordinates) {
    points = points.flatMap((x) => values.map((value) => [...x, complex.of(value)]));
  }
  return points;
}

/** The roots among the combinations of the scans' zeros. */
function rootsOfScans(equations: PolynomialEquations, zeros: number[][]): ComplexPoint[] {
  const proposed = combinationsOf(zeros).filter((x) => equations.relativeResidual(x) < MAX_SCAN_RESIDUAL);
  const roots = refineCandidates(equations, proposed, { countsMultiplicities: false });
  return roots.map(({ point }) => point);
}

/**
 * Needs a square system with real coefficients. Gives real roots, each once, and always warns that
 * close ones can be missed. The scans are of the equations as `given`; the matrix of all multiples
 * is that of the balanced ones. Each variable costs some hundred SVDs.
 */
export function solveByMultiresultant(
  { equations, scales }: BalancedEquations,
  given: readonly Multivariate[],
  { box, step }: { box: CoordinateBox; step?: number },
  context: Context,
): FoundRoots<ScanDetails> {
  const { random } = context;
  const counts = scanPointCounts(box, step);
  const squares = box.map((_, j) => multiresultantMatrices(given, j).square);
  const rectangles = box.map((_, j) => multiresultantMatrices(equations.polynomials, j).full);
  const scans: ResultantScan[] = [];
  const drops: number[][] = [];
  box.forEach(([low, high], j) => {
    context.progress(j / box.length, `Scanning variable ${j + 1} of ${box.length}`);
    scans.push(scanRange(squares[j], box[j], counts[j], random));
    const balancedRange: CoordinateRange = [low / scales[j], high / scales[j]];
    drops.push(findRankDrops(rectangles[j], balancedRange, Math.max(SEARCH_POINTS, counts[j]), random));
    requireSystemSize('combinations of coordinates', combinationCount(drops), MAX_COMBINATIONS, 'Narrow the box.');
  });

  const zeros = scans.map((scan, j) => zerosOfScan(squares[j], scan, random).map((t) => t / scales[j]));
  const areTooMany = combinationCount(zeros) > MAX_COMBINATIONS;
  const scanRoots = areTooMany ? [] : rootsOfScans(equations, zeros);
  const candidates = [...combinationsOf(drops), ...scanRoots];
  const roots = refineCandidates(equations, candidates, { longestStep: LONGEST_STEP, countsMultiplicities: false });
  const isScanRoot = (x: ComplexPoint): boolean => scanRoots.some((y) => areClose(x, y, SAME_ROOT * pointSize(x)));
  return {
    roots: roots.map((root) => ({ ...root, foundByScan: isScanRoot(root.point) })),
    details: { scans },
    warnings: areTooMany ? [SCAN_WARNING, TOO_MANY_DIPS] : [SCAN_WARNING],
  };
}
