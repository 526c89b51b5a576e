/** The evidence that a list of measured modes is the test's, whole and in order. */
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { macMismatch } from '../../../methods/identification/assurance';
import { findPolesInTest } from '../../../methods/identification/measured-modes';
import type { ModalDataModel } from '../../../models/modal-data';
import { checkAtMost, type Check } from '../../analysis';
import { checkStated, mismatch } from '../../shared/stated-figures';
import type { MeasuredModesFields } from './results';

/** A customary bound: above it, the sensors hardly tell two shapes apart. */
const MAX_LIKENESS = 0.5;
/** Well above the rounding of a few sums. */
const MAX_MISMATCH = 1e-9;

/** A pole is -ζω + iω√(1 - ζ²), so it lies on the circle of radius ω. */
function distanceFromCircle({ re, im }: Complex, omega: number): number {
  if (omega > 0) return Math.abs((re / omega) ** 2 + (im / omega) ** 2 - 1);
  return omega === 0 && re === 0 && im === 0 ? 0 : 1;
}

function checkFigures(fields: MeasuredModesFields, test: ModalDataModel): Check {
  const { poles, naturalFrequencies, dampingRatios, autoMac } = fields;
  const { places, foreign, lost } = findPolesInTest(poles, test);
  const shapes = complexMatrix.select(test.shapes, null, places);
  const offCircle = maximum(poles.map((pole, k) => distanceFromCircle(pole, naturalFrequencies[k])));
  const outOfOrder = mismatch(naturalFrequencies, naturalFrequencies.toSorted());
  const ratios = poles.map(({ re, im }) => (re === 0 ? 0 : -Math.cos(Math.atan2(im, re))));
  const mismatches = {
    poles: lost + foreign,
    naturalFrequencies: Math.max(offCircle, outOfOrder),
    dampingRatios: mismatch(dampingRatios, ratios, 1),
    autoMac: macMismatch(autoMac, shapes, shapes),
  };
  return checkStated(mismatches, MAX_MISMATCH, "the test's eigenvalues and shapes");
}

function checkLikeness(autoMac: Matrix): Check {
  const offDiagonal = autoMac.data.map((value, at) => (at % (autoMac.rows + 1) === 0 ? 0 : value));
  return checkAtMost(
    'Likeness of shapes',
    maximum(offDiagonal),
    MAX_LIKENESS,
    'The largest modal assurance criterion between two different modes.',
    'The sensors hardly tell these two apart, so pairing them with a model by shape is doubtful.',
  );
}

export function checkMeasuredModes(fields: MeasuredModesFields, test: ModalDataModel): Check[] {
  const figures = checkFigures(fields, test);
  return fields.poles.length > 1 ? [checkLikeness(fields.autoMac), figures] : [figures];
}
