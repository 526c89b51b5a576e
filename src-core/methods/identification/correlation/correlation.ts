/** Sets the modes of a test against the undamped modes of a model. */
import { refuseOption } from '../../../base/errors';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { entry, scaleSides } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { stateName } from '../../../models/labels';
import type { ModalDataModel } from '../../../models/modal-data';
import type { SecondOrderModel } from '../../../models/second-order';
import { macMatrix } from '../assurance';
import { RIGID_MODES, undampedModes } from '../structure';
import { choosePartners, fixedPartners, type ListedPair, type ModeComparison, type Partners } from './pairing';
import { atSensors, type ListedSensor } from './sensors';
import { readTest, type TestModes } from './test-modes';

export interface CorrelationSettings {
  sensors?: readonly ListedSensor[];
  pairs?: readonly ListedPair[];
  /** Shapes less alike than this are paired only if they are listed. */
  leastMac: number;
  /** How many of the model's modes to search. */
  count?: number;
}

/** The modes count from 0, by rising frequency. */
export interface ModePair {
  testMode: number;
  modelMode: number;
  mac: number;
  /** The model's frequency over the measured one, less 1. */
  frequencyError: number;
}

export interface Correlation extends TestModes, ModeComparison {
  /** At all coordinates. */
  modelShapes: Matrix;
  /** In the order of the test modes. */
  pairs: ModePair[];
}

/** A test often misses modes, so by default twice as many are searched, beside the rigid ones. */
export function modesToSearch({ poles }: TestModes, { count }: CorrelationSettings): number {
  return count ?? 2 * poles.length + RIGID_MODES;
}

function listPairs({ mac, testFrequencies, modelFrequencies }: ModeComparison, partners: Partners): ModePair[] {
  return indices(testFrequencies.length).flatMap((testMode) => {
    const modelMode = partners.get(testMode) ?? null;
    if (modelMode === null || testFrequencies[testMode] === 0) return [];
    const frequencyError = modelFrequencies[modelMode] / testFrequencies[testMode] - 1;
    return { testMode, modelMode, mac: entry(mac, testMode, modelMode), frequencyError };
  });
}

function pairingWarnings(test: TestModes, chosen: Partners, leastMac: number): string[] {
  const warnings = [...test.warnings];
  const unpaired = [...chosen.keys()].filter((i) => chosen.get(i) === null);
  if (unpaired.length > 0) {
    const numbers = unpaired.map((i) => i + 1).join(', ');
    warnings.push(
      `No model mode is left with a MAC of ${leastMac} or more for test mode ${numbers}. Check the sensors, or pair it yourself.`,
    );
  }
  if (test.sensors.length < 2) {
    warnings.push('One sensor cannot tell shapes apart, so the modes are paired by frequency alone.');
  }
  return warnings;
}

/**
 * Pairs measured modes with a model's.
 *
 * Needs: a symmetric, statically stable structure.
 * Returns: the pairs, and a warning for the test modes that found no partner.
 * Fails: it refuses sensors that cannot be placed, and listed pairs that name no mode or repeat
 * one.
 * Method: the assignment of greatest total modal assurance criterion at the sensors.
 * Reference: Allemang and Brown, "A correlation coefficient for modal vector analysis", 1982.
 * Cost: that of the model's lowest modes, which are kept with it.
 */
export function correlate(model: SecondOrderModel, data: ModalDataModel, settings: CorrelationSettings): Correlation {
  const test = readTest(model, data, settings.sensors);
  const fixed = fixedPartners(test, settings.pairs);
  const highestFixed = Math.max(0, ...Array.from(fixed.values(), (j) => (j ?? 0) + 1));
  const { frequencies, shapes } = undampedModes(model, Math.max(highestFixed, modesToSearch(test, settings)));
  if (highestFixed > frequencies.length) {
    refuseOption('pairs', `There is no model mode ${highestFixed}: the model has ${frequencies.length}.`);
  }

  const comparison = {
    mac: macMatrix(test.testShapes, atSensors(test.sensors, shapes)),
    testFrequencies: test.testFrequencies,
    modelFrequencies: frequencies,
  };
  const chosen = choosePartners(comparison, fixed, settings.leastMac);
  return {
    ...test,
    ...comparison,
    modelShapes: shapes,
    pairs: listPairs(comparison, new Map([...fixed, ...chosen])),
    warnings: pairingWarnings(test, chosen, settings.leastMac),
  };
}

/** The paired test modes, which carry their partners and the model's names for the sensors. */
export function pairedTest(
  model: SecondOrderModel,
  { pairs, poles, sensors, testShapes }: Correlation,
): ModalDataModel {
  const testModes = pairs.map(({ testMode }) => testMode);
  const readings = complexMatrix.select(testShapes, null, testModes);
  const inverseFactors = sensors.map(({ factor }) => 1 / factor);
  return {
    kind: 'modal-data',
    eigenvalues: testModes.map((i) => poles[i]),
    shapes: complexMatrix.mapParts(readings, (part) => scaleSides(inverseFactors, part, null)),
    modelModes: pairs.map(({ modelMode }) => modelMode),
    coordinateNames: sensors.map(({ coordinate }) => stateName(model, coordinate)),
  };
}
