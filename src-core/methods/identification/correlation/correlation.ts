/**
 * Pairs measured modes with a model's undamped ones by the modal assurance criterion (Allemang and Brown, 1982): the
 * one-to-one pairing of greatest total MAC, in which frequency only settles near ties.
 */
import type { TestOptions } from '../../../analyses/tests/shared/identification/options';
import { refuseOption } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { entry } from '../../../linalg/matrix';
import type { Complex, ComplexMatrix, Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import type { ModalDataModel } from '../../../models/modal-data';
import type { SecondOrderModel } from '../../../models/second-order';
import { cheapestAssignment } from '../../../numerics/assignment';
import { macMatrix } from '../assurance';
import { distinctModes } from '../measured-modes';
import { RIGID_MODES, undampedModes } from '../structure';
import { atSensors, mapSensors, type SensorMap } from './sensors';

/** What a wholly different frequency costs, in MAC. */
const FREQUENCY_WEIGHT = 0.05;
/** More than any pair that is allowed. */
export const UNPAIRED_COST = 1 + 2 * FREQUENCY_WEIGHT;

export interface Pair {
  /** Zero-based, by rising frequency. */
  test: number;
  model: number;
  mac: number;
  /** The model's frequency over the measured one, less 1. */
  error: number;
}

/** A test's modes, by rising frequency. */
export interface TestModes extends SensorMap {
  poles: Complex[];
  testFrequencies: Float64Array;
  /** At the sensors. */
  testShapes: ComplexMatrix;
  /** The partners that the test carries. */
  saved?: number[];
}

export interface Correlation extends TestModes {
  modelFrequencies: Float64Array;
  /** At all coordinates. */
  modelShapes: Matrix;
  /** Test modes × model modes. */
  mac: Matrix;
  pairs: Pair[];
}

/** The partners that the test carries or the user gives, by test mode; null leaves one out. */
export function fixedPartners({ saved, poles }: TestModes, given: TestOptions['pairs']): Map<number, number | null> {
  const tests = poles.length;
  const fixed = new Map<number, number | null>();
  for (const { testMode, modelMode } of given ?? []) {
    if (testMode > tests) refuseOption('pairs', `There is no test mode ${testMode}: the test has ${tests}.`);
    if (fixed.has(testMode - 1)) refuseOption('pairs', `Test mode ${testMode} is listed twice.`);
    if (modelMode && [...fixed.values()].includes(modelMode - 1))
      refuseOption('pairs', `Model mode ${modelMode} is paired twice.`);
    fixed.set(testMode - 1, modelMode ? modelMode - 1 : null);
  }
  saved?.forEach((partner, i) => fixed.has(i) || [...fixed.values()].includes(partner) || fixed.set(i, partner));
  return fixed;
}

export function readTest(model: SecondOrderModel, test: ModalDataModel, options: TestOptions): TestModes {
  const map = mapSensors(model, test, options.sensors);
  const order = distinctModes(test.eigenvalues).sort(
    (a, b) => complex.abs(test.eigenvalues[a]) - complex.abs(test.eigenvalues[b]),
  );
  const poles = order.map((j) => test.eigenvalues[j]);
  const rows = map.sensors.map(({ row }) => row);
  return {
    ...map,
    poles,
    testFrequencies: Float64Array.from(poles, complex.abs),
    testShapes: complexMatrix.select(test.shapes, rows, order),
    saved: test.modelModes && order.map((j) => test.modelModes![j]),
  };
}

export const modesToSearch = ({ poles }: TestModes, { count }: TestOptions): number =>
  count ?? 2 * poles.length + RIGID_MODES;

export function pairCost(mac: number, measured: number, predicted: number, { leastMac }: TestOptions): number {
  const gap = Math.abs(predicted - measured) / Math.max(predicted, measured);
  return mac < leastMac ? 2 : 1 - mac + FREQUENCY_WEIGHT * gap;
}

export function correlate(model: SecondOrderModel, data: ModalDataModel, options: TestOptions): Correlation {
  const test = readTest(model, data, options);
  const { sensors, poles, testFrequencies, testShapes } = test;
  const fixed = fixedPartners(test, options.pairs);
  const taken = [...fixed.values()];
  const highest = Math.max(0, ...taken.map((j) => (j ?? 0) + 1));
  const { frequencies, vectors } = undampedModes(model, Math.max(highest, modesToSearch(test, options)));
  if (highest > frequencies.length)
    refuseOption('pairs', `There is no model mode ${highest}: the model has ${frequencies.length}.`);
  const mac = macMatrix(testShapes, atSensors(sensors, vectors));

  const open = indices(poles.length).filter((i) => !fixed.has(i) && testFrequencies[i] > 0);
  const free = indices(frequencies.length).filter((j) => !taken.includes(j) && frequencies[j] > 0);
  // The columns past the free modes stand for "unpaired".
  const cost = (i: number, j: number | undefined): number =>
    j === undefined ? UNPAIRED_COST : pairCost(entry(mac, i, j), testFrequencies[i], frequencies[j], options);
  const chosen = cheapestAssignment(open.length, free.length + open.length, (row, col) => cost(open[row], free[col]));
  const partners = new Map([...fixed, ...open.map((i, row) => [i, free[chosen[row]] ?? null] as const)]);
  const pairs = indices(poles.length).flatMap((i): Pair[] => {
    const j = partners.get(i) ?? null;
    if (j === null || testFrequencies[i] === 0) return [];
    return [{ test: i, model: j, mac: entry(mac, i, j), error: frequencies[j] / testFrequencies[i] - 1 }];
  });
  const lonely = open.filter((i) => partners.get(i) === null).map((i) => i + 1);
  const warnings = [...test.warnings];
  if (lonely.length > 0)
    warnings.push(
      `No model mode is left with a MAC of ${options.leastMac} or more for test mode ${lonely.join(', ')}. Check the sensors, or pair it yourself.`,
    );
  if (sensors.length < 2)
    warnings.push('One sensor cannot tell shapes apart, so the modes are paired by frequency alone.');
  return { ...test, warnings, modelFrequencies: frequencies, modelShapes: vectors, mac, pairs };
}
