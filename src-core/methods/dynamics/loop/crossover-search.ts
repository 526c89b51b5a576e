/**
 * Finds the crossovers of any loop between given frequencies: where its gain is 1, or where it is
 * real and negative.
 *
 * A crossover needs a change of sign on L itself, since nearing a line is not crossing it. A sign
 * counts only where it exceeds the error of L. Every change between two such signs is a crossover,
 * but for the jump of the phase at an undamped root, and Brent's method locates it to rounding. Two
 * crossovers between neighbouring frequencies are missed. The cost is one response for each
 * frequency, and a few bounded ones for each crossover.
 */
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import type { Vector } from '../../../linalg/vector';
import { findRoot } from '../../../numerics/scalar-search';
import { ROUNDING_ALLOWANCE } from '../frequency/bounded';
import type { BoundedValue } from '../frequency/fraction';
import { nyquistFrequency, pointAt } from '../roots/poles';
import type { LoopPlant } from './open-loop';

export type CrossoverKind = 'gain' | 'phase';

export interface Crossover extends BoundedValue {
  frequency: number;
}

/** Functions of L that change sign at a crossover. A relative change of L changes them by as much at most. */
const INDICATORS: Record<CrossoverKind, (L: Complex) => number> = {
  gain: (L) => Math.tanh(Math.log(complex.abs(L))),
  phase: (L) => L.im / complex.abs(L),
};

/** An indicator this near to 0 says nothing: the curve may only be running along the line. */
const UNDECIDED = 1e-11;
/** A crossover found on the quick response stands if the accurate one puts its indicator this near to 0. */
const LOCATED = 1e-10;
/** A resonance narrower than this share of its frequency is as good as undamped. */
const JUMP_WIDTH = 1e-10;
/**
 * Beside a root, L changes by its own size within a few roundings of the frequency, so its relative
 * error exceeds this.
 */
const MIN_ERROR_AT_JUMP = 1e-6;

interface Reading {
  frequency: number;
  indicator: number;
  /** It was read from the bounded response, and exceeds its error. */
  isConfirmed: boolean;
}

/** Confirmed readings of unlike sign, with no clear one between them. */
export interface SignChange {
  left: Reading;
  right: Reading;
}

function isSignClear(kind: CrossoverKind, { value, error }: BoundedValue): boolean {
  if (kind === 'phase') return ROUNDING_ALLOWANCE * error < Math.abs(value.im);
  const size = complex.abs(value);
  // The bound holds only while L has a correct digit: below a split integrator a huge L can come out tiny.
  return error < Math.min(Math.abs(size - 1), size / 2);
}

/** Reads again, with the error of L. Null if the error could turn the sign. */
function confirmedReading(loop: LoopPlant, kind: CrossoverKind, frequency: number): Reading | null {
  const L = loop.boundedResponse(frequency);
  if (!L || !isSignClear(kind, L)) return null;
  const indicator = INDICATORS[kind](L.value);
  return Math.abs(indicator) > UNDECIDED ? { frequency, indicator, isConfirmed: true } : null;
}

function differInSign(a?: Reading, b?: Reading): boolean {
  return a !== undefined && b !== undefined && a.indicator * b.indicator < 0;
}

/** Only the readings beside a change of sign are worth a second solve. */
function needsConfirming(reading: Reading, k: number, all: Reading[]): boolean {
  return !reading.isConfirmed && (differInSign(all[k - 1], reading) || differInSign(reading, all[k + 1]));
}

/** The `frequencies` must rise. */
export function signChanges(loop: LoopPlant, kind: CrossoverKind, frequencies: Vector): SignChange[] {
  let readings = complex
    .toList(loop.response(frequencies))
    .map((L, k): Reading => ({ frequency: frequencies[k], indicator: INDICATORS[kind](L), isConfirmed: false }))
    .filter(({ indicator }) => Math.abs(indicator) > UNDECIDED);
  while (readings.some(needsConfirming)) {
    readings = readings.flatMap((reading, k, all) => {
      if (!needsConfirming(reading, k, all)) return reading;
      return confirmedReading(loop, kind, reading.frequency) ?? [];
    });
  }
  return readings.flatMap((left, k) => {
    const right = readings[k + 1];
    return differInSign(left, right) ? { left, right } : [];
  });
}

/** At an undamped pole or zero L has no digits, and turns half a circle at once. */
function isPhaseJump(loop: LoopPlant, { frequency, value, error }: Crossover): boolean {
  const size = complex.abs(value);
  if (ROUNDING_ALLOWANCE * error >= size) return true;
  if (error < MIN_ERROR_AT_JUMP * size) return false;
  const before = loop.boundedResponse(frequency * (1 - JUMP_WIDTH));
  const after = loop.boundedResponse(frequency * (1 + JUMP_WIDTH));
  return !before || !after || complex.distance(before.value, after.value) > complex.abs(before.value);
}

/** Null where the sign changes by a jump, through a pole or a zero. For the phase, L may come out positive. */
export function locateCrossover(loop: LoopPlant, kind: CrossoverKind, { left, right }: SignChange): Crossover | null {
  const indicator = INDICATORS[kind];

  function search(responseAt: (frequency: number) => Complex | undefined): Crossover | null {
    // A pole counts as a root, which ends the search there.
    const indicatorAt = (w: number): number => indicator(responseAt(w) ?? complex.of(NaN)) || 0;
    const frequency = findRoot(indicatorAt, left.frequency, right.frequency, 0, left.indicator, right.indicator);
    const L = loop.boundedResponse(frequency);
    return L && { frequency, ...L };
  }

  const isLocated = ({ value, error }: Crossover): boolean =>
    Math.abs(indicator(value)) <= LOCATED + error / complex.abs(value);
  let found = search((w) => complex.toList(loop.response([w]))[0]);
  if (found && !isLocated(found)) found = search((w) => loop.boundedResponse(w)?.value);
  return found && kind === 'phase' && isPhaseJump(loop, found) ? null : found;
}

/**
 * At 0 and at the Nyquist frequency L is real, and is a phase crossover if it is finite and clearly
 * negative.
 */
export function endCrossovers(loop: LoopPlant): Crossover[] {
  const { dt } = loop;
  const roots = loop.roots().flatMap(({ poles, zeros }) => [...poles, ...zeros]);
  const ends = dt ? [0, nyquistFrequency(dt)] : [0];
  return ends.flatMap((frequency) => {
    const s = pointAt(frequency, dt);
    if (roots.some((root) => complex.distance(root, s) === 0)) return [];
    const L = loop.boundedResponse(frequency);
    return L && L.value.re < -ROUNDING_ALLOWANCE * L.error ? [{ frequency, ...L }] : [];
  });
}

/**
 * The crossovers that the rising `frequencies` bracket, and for the phase those at the ends. By
 * rising frequency.
 */
export function findCrossovers(loop: LoopPlant, kind: CrossoverKind, frequencies: Vector): Crossover[] {
  const found = signChanges(loop, kind, frequencies).flatMap((change) => locateCrossover(loop, kind, change) ?? []);
  if (kind === 'gain') return found;
  const negative = found.filter(({ value }) => value.re < 0);
  return [...endCrossovers(loop), ...negative].sort((a, b) => a.frequency - b.frequency);
}
