/**
 * The one-to-one pairing of measured modes with a model's that has the greatest total MAC.
 * Frequency settles near ties.
 */
import { refuseOption } from '../../../base/errors';
import { entry } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { cheapestAssignment } from '../../../numerics/assignment';
import type { TestModes } from './test-modes';

/** What a wholly different frequency costs, in MAC. */
const FREQUENCY_WEIGHT = 0.05;
/** More than any pair that is allowed. */
const UNPAIRED_COST = 1 + 2 * FREQUENCY_WEIGHT;
/** More than leaving the mode unpaired. */
const FORBIDDEN_COST = 2;
/** A gain below this is the rounding of a few sums. */
const MIN_GAIN = 1e-9;

/** A pair as the user lists it, counted from 1. Without a model mode, the test mode is left out. */
export interface ListedPair {
  testMode: number;
  modelMode?: number;
}

/** The model mode of each test mode, both counted from 0. Null leaves the test mode unpaired. */
export type Partners = Map<number, number | null>;

/** What a pairing is judged by. */
export interface ModeComparison {
  /** Test modes × model modes. */
  mac: Matrix;
  testFrequencies: Float64Array;
  modelFrequencies: Float64Array;
}

/** The partners that the user lists, and those that the test carries where they do not conflict. */
export function fixedPartners({ savedPartners = [], poles }: TestModes, listed: readonly ListedPair[] = []): Partners {
  const fixed: Partners = new Map();
  const isTaken = (modelMode: number): boolean => [...fixed.values()].includes(modelMode);
  for (const { testMode, modelMode } of listed) {
    if (testMode > poles.length) {
      refuseOption('pairs', `There is no test mode ${testMode}: the test has ${poles.length}.`);
    }
    if (fixed.has(testMode - 1)) refuseOption('pairs', `Test mode ${testMode} is listed twice.`);
    if (modelMode && isTaken(modelMode - 1)) refuseOption('pairs', `Model mode ${modelMode} is paired twice.`);
    fixed.set(testMode - 1, modelMode ? modelMode - 1 : null);
  }
  for (const [i, partner] of savedPartners.entries()) {
    if (!fixed.has(i) && !isTaken(partner)) fixed.set(i, partner);
  }
  return fixed;
}

/** Of giving test mode i the model mode j, or no partner. */
type PairCost = (i: number, j: number | undefined) => number;

function pairCosts({ mac, testFrequencies, modelFrequencies }: ModeComparison, leastMac: number): PairCost {
  return (i, j) => {
    if (j === undefined) return UNPAIRED_COST;
    const criterion = entry(mac, i, j);
    if (criterion < leastMac) return FORBIDDEN_COST;
    const measured = testFrequencies[i];
    const predicted = modelFrequencies[j];
    const gap = Math.abs(predicted - measured) / Math.max(predicted, measured);
    return 1 - criterion + FREQUENCY_WEIGHT * gap;
  };
}

/** The best partners of the test modes that are not `fixed`. Rigid-body modes take no part. */
export function choosePartners(comparison: ModeComparison, fixed: Partners, leastMac: number): Partners {
  const { testFrequencies, modelFrequencies } = comparison;
  const reserved = new Set(fixed.values());
  const testModes = indices(testFrequencies.length).filter((i) => !fixed.has(i) && testFrequencies[i] > 0);
  const modelModes = indices(modelFrequencies.length).filter((j) => !reserved.has(j) && modelFrequencies[j] > 0);
  const cost = pairCosts(comparison, leastMac);
  // The columns past the model's modes stand for "unpaired".
  const columnCount = modelModes.length + testModes.length;
  const columns = cheapestAssignment(testModes.length, columnCount, (row, col) =>
    cost(testModes[row], modelModes[col]),
  );
  return new Map(testModes.map((i, row) => [i, modelModes[columns[row]] ?? null]));
}

/** Test mode `testModes[k]` is paired with model mode `modes[k]`. */
export interface StatedPairing extends ModeComparison {
  testModes: number[];
  modes: number[];
}

/**
 * The number of test modes that break a fixed pair, share a partner, or would gain by taking or
 * trading another.
 */
export function countBadPairs(stated: StatedPairing, fixed: Partners, leastMac: number): number {
  const { testFrequencies, modelFrequencies, testModes, modes } = stated;
  const reserved = new Set(fixed.values());
  const partners = new Map(testModes.map((i, k) => [i, modes[k]]));
  const holders = new Map(modes.map((j, k) => [j, testModes[k]]));
  const cost = pairCosts(stated, leastMac);

  /**
   * What is saved if test mode i takes model mode j, and whoever held j gets i's partner or none.
   */
  function gainOfTaking(i: number, j: number): number {
    const own = partners.get(i);
    const holder = holders.get(j);
    if (holder === i) return 0;
    const loss = holder === undefined ? 0 : Math.min(cost(holder, own), UNPAIRED_COST) - cost(holder, j);
    return cost(i, own) - cost(i, j) - loss;
  }

  function isBadlyPaired(i: number): boolean {
    if (testFrequencies[i] === 0) return partners.has(i);
    if (fixed.has(i)) return (partners.get(i) ?? null) !== fixed.get(i);
    if (!(cost(i, partners.get(i)) <= UNPAIRED_COST)) return true;
    return modelFrequencies.some((omega, j) => omega > 0 && !reserved.has(j) && gainOfTaking(i, j) > MIN_GAIN);
  }

  const repeats = 2 * modes.length - partners.size - holders.size;
  return indices(testFrequencies.length).filter(isBadlyPaired).length + repeats;
}
