/**
 * Where a loop L has gain 1, and where it is real and negative. Candidates are the zeros of L(-s)L(s) - 1 and of
 * L(s) - L(-s), after the bilinear map if L is sampled. They only cut the axis into brackets: a crossover needs a change
 * of sign on L itself, since nearing a line is not crossing it. A sign counts only where it exceeds the error of L, and
 * every change between two such signs is a crossover, but for the jump of the phase at an undamped root. O(n³).
 */
import * as complex from '../../../linalg/complex';
import { fromRows, scale } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { geomspace, maximum, minimum } from '../../../linalg/vector';
import { balanceSystem, type System } from '../../../models/system';
import { findRoot } from '../../../numerics/scalar-search';
import { toContinuous, unwarp } from '../discretization/bilinear';
import { ROUNDING_ALLOWANCE } from '../frequency/bounded';
import { pointsAt, type Evaluator } from '../frequency/evaluator';
import type { BoundedValue } from '../frequency/fraction';
import { difference, series, staticGain } from '../interconnection/interconnect';
import { withMidpoints } from '../norms/level-sets';
import { continuousPole, isNumericalPole, pointAt } from '../roots/poles';
import { quickZeros } from '../roots/zeros';
import type { Loop } from './open-loop';

export interface Crossover extends BoundedValue {
  frequency: number;
}

/** A function of L that changes sign at a crossover. A relative change of L changes it by as much at most. */
export type Side = (value: Complex) => number;
export const GAIN_SIDE: Side = (value) => Math.tanh(Math.log(complex.abs(value)));
export const PHASE_SIDE: Side = (value) => value.im / complex.abs(value);

/** L(-s). */
const mirrored = (L: System): System => ({ ...L, A: scale(L.A, -1), C: scale(L.C, -1) });

function candidates({ system }: Loop, equation: (L: System) => System): number[] {
  // The bilinear map cannot take a pole at z = -1; then the roots and the plain grid alone make the brackets.
  if (system.dt && isNumericalPole(system.A, complex.of(-1))) return [];
  const zeros = quickZeros(balanceSystem(equation(balanceSystem(toContinuous(system)))));
  return zeros.filter(({ re, im }) => im > Math.abs(re)).map(({ im }) => unwarp(im, system.dt));
}

/** Beyond the grid, L follows its asymptotes; these many steps of a factor 100 find where those cross. */
const FAR_STEPS = 6;

/** Frequencies strictly between the candidates and the roots, and on a plain grid that reaches well beyond them. */
function brackets(loop: Loop, cuts: number[]): number[] {
  const { dt } = loop;
  const { poles, zeros } = loop.factored();
  const nyquist = dt ? Math.PI / dt : Infinity;
  const own = [...poles, ...zeros].map((root) => continuousPole(root, dt));
  const marks = [...cuts, ...own.flatMap((s) => [s.im, complex.abs(s)])].filter((w) => w > 0 && w < nyquist);
  const from = Math.min(marks.length > 0 ? minimum(marks) : 1 / (dt ?? 1), 1 / (dt ?? 0)) / 100;
  const to = dt ? nyquist * (1 - 1e-9) : 100 * Math.max(maximum(marks), 100 * from);
  const edges = Float64Array.from(new Set([...marks.filter((w) => w < to), ...geomspace(from, to, 200)])).sort();
  const far = Array.from(geomspace(100, 100 ** FAR_STEPS, FAR_STEPS));
  return [
    ...far.map((factor) => from / factor).reverse(),
    from,
    ...withMidpoints(edges).filter((_, k) => k % 2 === 1),
    to,
    ...(dt ? [] : far.map((factor) => to * factor)),
  ];
}

/** Up to this order an LU a frequency is affordable. It keeps the digits of a tiny L, which the Hessenberg form loses. */
const SOLVED_DIRECTLY = 40;
/** A side this near to 0 says nothing: the curve may only be running along the line. */
const UNDECIDED = 1e-11;

export function scanningEvaluator({ plant, system }: Loop): Evaluator {
  const isCheap = plant.model.kind === 'transfer-function' || system.A.rows <= SOLVED_DIRECTLY;
  return isCheap ? plant.direct() : plant.hessenberg();
}

interface Sign {
  frequency: number;
  side: number;
  isConfirmed: boolean;
}

/** Evaluates again, with the error of L; nothing is left of a sign that the error could turn. */
function confirm(loop: Loop, side: Side, { frequency }: Sign): Sign[] {
  const L = loop.at(pointAt(frequency, loop.dt));
  if (!L) return [];
  const size = complex.abs(L.value);
  // The bound holds only while L has a correct digit: below a split integrator a huge L can come out tiny.
  const isClear =
    side === GAIN_SIDE
      ? L.error < Math.min(Math.abs(size - 1), size / 2)
      : ROUNDING_ALLOWANCE * L.error < Math.abs(L.value.im);
  return isClear && Math.abs(side(L.value)) > UNDECIDED ? [{ frequency, side: side(L.value), isConfirmed: true }] : [];
}

/** Pairs of confirmed, unlike signs with no clear one between them. Only signs beside a change cost a second solve. */
export function signChanges(loop: Loop, side: Side, frequencies: readonly number[]): [Sign, Sign][] {
  let signs = complex
    .toList(scanningEvaluator(loop)(pointsAt(frequencies, loop.dt)))
    .map((value, k): Sign => ({ frequency: frequencies[k], side: side(value), isConfirmed: false }))
    .filter((sign) => Math.abs(sign.side) > UNDECIDED);
  const differ = (a?: Sign, b?: Sign): boolean => a !== undefined && b !== undefined && a.side * b.side < 0;
  const isInDoubt = (sign: Sign, k: number, all: Sign[]): boolean =>
    !sign.isConfirmed && (differ(all[k - 1], sign) || differ(sign, all[k + 1]));
  while (signs.some(isInDoubt))
    signs = signs.flatMap((sign, k, all) => (isInDoubt(sign, k, all) ? confirm(loop, side, sign) : [sign]));
  return signs.flatMap((sign, k): [Sign, Sign][] => (differ(sign, signs[k + 1]) ? [[sign, signs[k + 1]]] : []));
}

/** A resonance narrower than this share of its frequency is as good as undamped. */
const JUMP_WIDTH = 1e-10;

/** At an undamped pole or zero L has no digits, and turns half a circle at once. */
function isJump(loop: Loop, { frequency, value, error }: Crossover): boolean {
  if (ROUNDING_ALLOWANCE * error >= complex.abs(value)) return true;
  // Beside a root, L changes by its own size within a few roundings of the frequency, so its error is never small.
  if (error < 1e-6 * complex.abs(value)) return false;
  const [before, after] = [1 - JUMP_WIDTH, 1 + JUMP_WIDTH].map((factor) =>
    loop.at(pointAt(frequency * factor, loop.dt)),
  );
  return !before || !after || complex.distance(before.value, after.value) > complex.abs(before.value);
}

/** Null where the sign changes by a jump, through a pole or a zero. */
export function crossoverBetween(loop: Loop, side: Side, [left, right]: [Sign, Sign]): Crossover | null {
  const search = (valueAt: (w: number) => Complex | undefined): Crossover | null => {
    const sideAt = (w: number): number => side(valueAt(w) ?? complex.of(NaN)) || 0;
    const frequency = findRoot(sideAt, left.frequency, right.frequency, 0, left.side, right.side);
    const L = loop.at(pointAt(frequency, loop.dt));
    return L && { frequency, ...L };
  };
  const quick = scanningEvaluator(loop);
  const isLocated = (found: Crossover): boolean =>
    Math.abs(side(found.value)) <= 1e-10 + found.error / complex.abs(found.value);
  let found = search((w) => complex.toList(quick(pointsAt([w], loop.dt)))[0]);
  if (found && !isLocated(found)) found = search((w) => loop.at(pointAt(w, loop.dt))?.value);
  return found && side === PHASE_SIDE && isJump(loop, found) ? null : found;
}

function crossings(loop: Loop, side: Side, equation: (L: System) => System): Crossover[] {
  const changes = signChanges(loop, side, brackets(loop, candidates(loop, equation)));
  return changes.flatMap((change) => crossoverBetween(loop, side, change) ?? []);
}

export function gainCrossovers(loop: Loop): Crossover[] {
  return crossings(loop, GAIN_SIDE, (L) => difference(series(L, mirrored(L)), staticGain(fromRows([[1]]))));
}

/** At 0 and at the Nyquist frequency L is real, and counts if it is finite and clearly negative. */
export function endCrossovers(loop: Loop): Crossover[] {
  const { dt } = loop;
  const { poles, zeros } = loop.factored();
  return (dt ? [0, Math.PI / dt] : [0]).flatMap((frequency) => {
    const s = pointAt(frequency, dt);
    const isRoot = [...poles, ...zeros].some((root) => complex.distance(root, s) === 0);
    const L = isRoot ? null : loop.at(s);
    return L && L.value.re < -ROUNDING_ALLOWANCE * L.error ? [{ frequency, ...L }] : [];
  });
}

/** By rising frequency. */
export function phaseCrossovers(loop: Loop): Crossover[] {
  const inner = crossings(loop, PHASE_SIDE, (L) => difference(L, mirrored(L))).filter(({ value }) => value.re < 0);
  return [...endCrossovers(loop), ...inner].sort((a, b) => a.frequency - b.frequency);
}
