/**
 * All crossovers of a rational loop L. Candidates are the zeros of L(-s)L(s) - 1 for the gain, and
 * of L(s) - L(-s) for the phase, after the bilinear map if L is sampled. They only cut the axis
 * into brackets, in which the search of crossover-search.ts decides. O(n³).
 */
import * as complex from '../../../linalg/complex';
import { fromRows, scale } from '../../../linalg/matrix';
import { geomspace, maximum, minimum } from '../../../linalg/vector';
import { balanceSystem, type System } from '../../../models/system';
import { toContinuous, unwarp } from '../discretization/bilinear';
import { difference, series, staticGain } from '../interconnection/interconnect';
import { withMidpoints } from '../norms/level-sets';
import { continuousPole, isNumericalPole, nyquistFrequency } from '../roots/poles';
import { quickZeros } from '../roots/zeros';
import { findCrossovers, type Crossover, type CrossoverKind } from './crossover-search';
import type { OpenLoop } from './open-loop';

/** The plain geometric grid among the candidates. */
const PLAIN_POINTS = 200;
/** The plain grid reaches this factor beyond the candidates and the roots. */
const OVERHANG = 100;
/** Beyond that L follows its asymptotes; these many more steps of the same factor find where those cross. */
const FAR_STEPS = 6;
/**
 * The last frequency of a sampled loop, as a share of the Nyquist frequency, where L is real and
 * has no sign.
 */
export const NEARLY_NYQUIST = 1 - 1e-9;

/** L(-s). */
const mirrored = (L: System): System => ({ ...L, A: scale(L.A, -1), C: scale(L.C, -1) });

/** Systems whose zeros on the imaginary axis are the crossovers of a continuous L. */
const EQUATIONS: Record<CrossoverKind, (L: System) => System> = {
  gain: (L) => difference(series(L, mirrored(L)), staticGain(fromRows([[1]]))),
  phase: (L) => difference(L, mirrored(L)),
};

function candidateFrequencies(system: System, kind: CrossoverKind): number[] {
  // The bilinear map cannot take a pole at z = -1; then the roots and the plain grid alone make the brackets.
  if (system.dt && isNumericalPole(system.A, complex.of(-1))) return [];
  const L = balanceSystem(toContinuous(system));
  const zeros = quickZeros(balanceSystem(EQUATIONS[kind](L)));
  return zeros.filter(({ re, im }) => im > Math.abs(re)).map(({ im }) => unwarp(im, system.dt));
}

/**
 * Frequencies strictly between the candidates and the roots, and on a plain grid that reaches well
 * beyond them.
 */
function bracketingGrid(loop: OpenLoop, candidates: number[]): number[] {
  const { dt } = loop;
  const { poles, zeros } = loop.factored();
  const nyquist = nyquistFrequency(dt);
  const ofRoots = [...poles, ...zeros].map((root) => continuousPole(root, dt)).flatMap((s) => [s.im, complex.abs(s)]);
  const marks = [...candidates, ...ofRoots].filter((w) => w > 0 && w < nyquist);

  const lowestMark = marks.length > 0 ? minimum(marks) : 1 / (dt ?? 1);
  const samplingRate = dt ? 1 / dt : Infinity;
  const from = Math.min(lowestMark, samplingRate) / OVERHANG;
  const to = dt ? nyquist * NEARLY_NYQUIST : OVERHANG * Math.max(maximum(marks), OVERHANG * from);

  const edges = new Set([...marks.filter((w) => w < to), ...geomspace(from, to, PLAIN_POINTS)]);
  const midpoints = withMidpoints(Float64Array.from(edges).sort()).filter((_, k) => k % 2 === 1);
  const farFactors = Array.from(geomspace(OVERHANG, OVERHANG ** FAR_STEPS, FAR_STEPS));
  const farBelow = farFactors.map((factor) => from / factor).reverse();
  const farAbove = dt ? [] : farFactors.map((factor) => to * factor);
  return [...farBelow, from, ...midpoints, to, ...farAbove];
}

/** By rising frequency. */
export function allCrossovers(loop: OpenLoop, kind: CrossoverKind): Crossover[] {
  return findCrossovers(loop, kind, bracketingGrid(loop, candidateFrequencies(loop.system, kind)));
}
