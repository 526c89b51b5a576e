/**
 * The evidence for a correlation: that the model's modes and the pairs are right, and how well they
 * meet the test.
 */
import { entry } from '../../../linalg/matrix';
import { maxAbs, maximum } from '../../../linalg/vector';
import { macMismatch } from '../../../methods/identification/assurance';
import { modesToSearch } from '../../../methods/identification/correlation/correlation';
import { countBadPairs, fixedPartners } from '../../../methods/identification/correlation/pairing';
import { atSensors } from '../../../methods/identification/correlation/sensors';
import { readTest, simulatedTest, type TestModes } from '../../../methods/identification/correlation/test-modes';
import {
  countMissedModes,
  FREQUENCY_PRECISION,
  modeEvidence,
  quotientDefect,
} from '../../../methods/identification/mode-evidence';
import { stateName } from '../../../models/labels';
import type { SecondOrderModel } from '../../../models/second-order';
import { checkAtMost, type Check } from '../../analysis';
import { checkOrthonormal } from '../../shared/orthonormality';
import { checkStated, mismatch } from '../../shared/stated-figures';
import { checkModeResiduals, MAX_UNLIKENESS } from '../shared/mode-checks';
import type { PairingOptions } from '../shared/pairing-options';
import type { CorrelationFields } from './results';

/** The customary limit for a model that agrees with its test. */
const MAX_FREQUENCY_ERROR = 0.05;
/** Well above the rounding of a few sums. */
const MAX_MISMATCH = 1e-9;

function checkModelModes(fields: CorrelationFields, model: SecondOrderModel, asked: number): Check[] {
  const { modelFrequencies, modelShapes } = fields;
  const modes = modeEvidence(model.K, model.M, modelFrequencies, modelShapes);
  return [
    checkAtMost(
      'Rayleigh quotients',
      quotientDefect(modelFrequencies, modes),
      FREQUENCY_PRECISION,
      "How far the model's frequencies are from their shapes' quotients, beyond the rounding of K.",
    ),
    checkModeResiduals(modes),
    checkOrthonormal(model.M, modelShapes),
    checkAtMost(
      'Missed modes',
      countMissedModes(model, modelFrequencies, modes, asked),
      0,
      "A Sturm sequence count tests that none of the model's lowest modes is missing.",
    ),
  ];
}

function checkFigures(fields: CorrelationFields, model: SecondOrderModel, test: TestModes): Check {
  const { mac, modelFrequencies, testModes, modes } = fields;
  const measured = testModes.map((i) => test.testFrequencies[i]);
  const errors = modes.map((j, k) => (modelFrequencies[j] - measured[k]) / measured[k]);
  const criteria = modes.map((j, k) => entry(mac, testModes[k], j));
  const areSensorsRight = test.sensors.every(({ coordinate, factor }, k) => {
    const stated = fields.sensors.at(k);
    return stated?.factor === factor && stated.coordinate === stateName(model, coordinate);
  });
  const mismatches = {
    mac: macMismatch(mac, test.testShapes, atSensors(test.sensors, fields.modelShapes)),
    testFrequencies: mismatch(fields.testFrequencies, test.testFrequencies),
    frequencies: mismatch(fields.frequencies, measured),
    frequencyErrors: mismatch(fields.frequencyErrors, errors, Math.max(1, maxAbs(errors))),
    pairedMac: mismatch(fields.pairedMac, criteria, 1),
    sensors: Number(!areSensorsRight),
  };
  return checkStated(mismatches, MAX_MISMATCH, 'the shapes and the frequencies');
}

function checkAgreement({ modes, pairedMac, frequencyErrors }: CorrelationFields): Check[] {
  if (modes.length === 0) return [];
  return [
    checkAtMost(
      'Unlikeness of shapes',
      maximum(pairedMac.map((mac) => 1 - mac)),
      MAX_UNLIKENESS,
      '1 minus the lowest MAC of any pair.',
      'Check the sensors and that pair.',
    ),
    checkAtMost(
      'Frequency error',
      maxAbs(frequencyErrors),
      MAX_FREQUENCY_ERROR,
      'The largest relative error of a pair.',
      'Update the model.',
    ),
  ];
}

/** Without a test, no check speaks of pairs or of agreement. */
export function checkCorrelation(fields: CorrelationFields, model: SecondOrderModel, options: PairingOptions): Check[] {
  const test = readTest(model, options.test ?? simulatedTest(model), options.sensors);
  const ofModel = [...checkModelModes(fields, model, modesToSearch(test, options)), checkFigures(fields, model, test)];
  if (!options.test) return ofModel;
  const pairing = checkAtMost(
    'Pairing',
    countBadPairs(fields, fixedPartners(test, options.pairs), options.leastMac),
    0,
    'The number of measured modes that would match another mode of the model better, or that are not paired as you asked.',
  );
  return [...checkAgreement(fields), pairing, ...ofModel];
}
