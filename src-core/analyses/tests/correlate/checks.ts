/** The evidence for a correlation: that the model's modes and the pairs are right, and how well they meet the test. */
import { entry } from '../../../linalg/matrix';
import { maxAbs, maximum } from '../../../linalg/vector';
import { MAX_UNLIKENESS } from '../../../methods/identification/assurance';
import {
  fixedPartners,
  modesToSearch,
  pairCost,
  readTest,
  UNPAIRED_COST,
  type TestModes,
} from '../../../methods/identification/correlation/correlation';
import { atSensors } from '../../../methods/identification/correlation/sensors';
import { familyOfStructure } from '../../../methods/identification/structure';
import { stateName } from '../../../models/labels';
import type { ModalDataModel } from '../../../models/modal-data';
import type { SecondOrderModel } from '../../../models/second-order';
import { checkAtMost, type Check } from '../../analysis';
import { checkOrthonormal } from '../../shared/orthonormality';
import { checkStated, mismatch } from '../../shared/stated-figures';
import { macMismatch } from '../shared/identification/mac-check';
import {
  checkModeResiduals,
  countingMargin,
  FREQUENCY_PRECISION,
  modeEvidence,
  negativeInertia,
  type ModeEvidence,
} from '../shared/identification/mode-checks';
import type { TestOptions } from '../shared/identification/options';
import type { CorrelationFields } from './present';

/** The customary limit for a model that agrees with its test. */
const MAX_ERROR = 0.05;
/** A list may be short only if the other modes have no mass; none may lie below this multiple of its last ω². */
const BEYOND_THE_LAST = 1e4;
/** Well above the rounding of a few sums. */
const ALGEBRA = 1e-9;

/** The modes that an inertia count finds, up to the last one asked for, and the list lacks. */
function missedModes(model: SecondOrderModel, frequencies: Float64Array, modes: ModeEvidence[], asked: number): number {
  if (frequencies.length === 0) return asked;
  const floors = frequencies.map((omega, k) => omega ** 2 - countingMargin(omega, modes[k]));
  const isShort = frequencies.length < Math.min(asked, model.M.rows);
  const cut = isShort ? BEYOND_THE_LAST * frequencies.at(-1)! ** 2 : floors.at(-1)!;
  const listed = floors.filter((floor) => floor < cut).length;
  return Math.max(0, negativeInertia(familyOfStructure(model), [1, -cut]) - listed);
}

function checkModelModes(fields: CorrelationFields, model: SecondOrderModel, asked: number): Check[] {
  const { modelFrequencies, modelShapes } = fields;
  const modes = modeEvidence(model.K, model.M, modelFrequencies, modelShapes);
  const defects = modelFrequencies.map((omega, k) => {
    const excess = Math.abs(modes[k].quotient - omega ** 2) - modes[k].rounding;
    return excess <= 0 ? 0 : excess / (2 * (omega || maximum(modelFrequencies)) ** 2);
  });
  return [
    checkAtMost(
      'Rayleigh quotients',
      maximum(defects),
      FREQUENCY_PRECISION,
      "How far the model's frequencies are from their shapes' quotients, beyond the rounding of K.",
    ),
    checkModeResiduals(modes),
    checkOrthonormal(model.M, modelShapes),
    checkAtMost(
      'Missed modes',
      missedModes(model, modelFrequencies, modes, asked),
      0,
      "A Sturm sequence count tests that none of the model's lowest modes is missing.",
    ),
  ];
}

/** The test modes that break the user's pairing, share a partner, or would gain by taking or trading another. */
function countBadPairs(fields: CorrelationFields, test: TestModes, options: TestOptions): number {
  const { mac, testFrequencies, modelFrequencies, testModes, modes } = fields;
  const fixed = fixedPartners(test, options.pairs);
  const reserved = new Set(fixed.values());
  const partners = new Map(testModes.map((i, k) => [i, modes[k]]));
  const holders = new Map(modes.map((j, k) => [j, testModes[k]]));
  const cost = (i: number, j: number | undefined): number =>
    j === undefined ? UNPAIRED_COST : pairCost(entry(mac, i, j), testFrequencies[i], modelFrequencies[j], options);
  const gainBy = (i: number, j: number): number => {
    const own = partners.get(i);
    const holder = holders.get(j);
    const loss = holder === undefined ? 0 : Math.min(cost(holder, own), UNPAIRED_COST) - cost(holder, j);
    return holder === i ? 0 : cost(i, own) - cost(i, j) - loss;
  };
  const isBad = (omega: number, i: number): boolean => {
    if (omega === 0) return partners.has(i);
    if (fixed.has(i)) return (partners.get(i) ?? null) !== fixed.get(i);
    if (!(cost(i, partners.get(i)) <= UNPAIRED_COST)) return true;
    return modelFrequencies.some((other, j) => other > 0 && !reserved.has(j) && gainBy(i, j) > ALGEBRA);
  };
  return testFrequencies.filter(isBad).length + 2 * modes.length - partners.size - holders.size;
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
  return checkStated(mismatches, ALGEBRA, 'the shapes and the frequencies');
}

function checkAgreement({ pairedMac, frequencyErrors }: CorrelationFields): Check[] {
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
      MAX_ERROR,
      'The largest relative error of a pair.',
      'Update the model.',
    ),
  ];
}

/** `data` is the test, or what stands in for one; then no check speaks of pairs or of agreement. */
export function checkCorrelation(
  fields: CorrelationFields,
  model: SecondOrderModel,
  data: ModalDataModel,
  options: TestOptions,
): Check[] {
  const test = readTest(model, data, options);
  const ofModel = [...checkModelModes(fields, model, modesToSearch(test, options)), checkFigures(fields, model, test)];
  if (!options.test) return ofModel;
  const pairing = checkAtMost(
    'Pairing',
    countBadPairs(fields, test, options),
    0,
    'The number of measured modes that would match another mode of the model better, or that are not paired as you asked.',
  );
  return [...(fields.modes.length > 0 ? checkAgreement(fields) : []), pairing, ...ofModel];
}
