/** The evidence that a list of measured modes is the test's, whole and in order. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Complex } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import type { ModalDataModel } from '../../../models/modal-data';
import { checkAtMost, type Check } from '../../analysis';
import { checkStated, mismatch } from '../../shared/stated-figures';
import { macMismatch } from '../shared/identification/mac-check';
import type { MeasuredModesFields } from './analysis';

/** A customary bound: above it, the sensors hardly tell two shapes apart. */
const MAX_LIKENESS = 0.5;

const areEqual = (a: Complex, b: Complex): boolean => a.re === b.re && a.im === b.im;

/** Each pole's place among the test's eigenvalues, or -1; and how many of those are neither listed nor conjugates. */
function findPoles(poles: readonly Complex[], eigenvalues: readonly Complex[]): { places: number[]; lost: number } {
  const taken = new Set<number>();
  const places = poles.map((pole) => {
    const place = eigenvalues.findIndex((value, j) => areEqual(value, pole) && !taken.has(j));
    taken.add(place);
    return place;
  });
  const isConjugate = (value: Complex): boolean =>
    value.im !== 0 && poles.some((pole) => areEqual(pole, complex.conjugate(value)));
  return { places, lost: eigenvalues.filter((value, j) => !taken.has(j) && !isConjugate(value)).length };
}

export function checkMeasuredModes(fields: MeasuredModesFields, { eigenvalues, shapes }: ModalDataModel): Check[] {
  const { poles, naturalFrequencies, dampingRatios, autoMac } = fields;
  const { places, lost } = findPoles(poles, eigenvalues);
  const strangers = places.filter((place) => place < 0).length;
  const X = complexMatrix.select(
    shapes,
    null,
    places.filter((place) => place >= 0),
  );
  // A pole is -ζω + iω√(1 - ζ²), so it lies on the circle of radius ω.
  const offCircle = poles.map(({ re, im }, k) => {
    const omega = naturalFrequencies[k];
    return omega > 0
      ? Math.abs((re / omega) ** 2 + (im / omega) ** 2 - 1)
      : Number(omega !== 0 || re !== 0 || im !== 0);
  });
  const ratios = poles.map(({ re, im }) => (re === 0 ? 0 : -Math.cos(Math.atan2(im, re))));
  const mismatches = {
    poles: lost + strangers,
    naturalFrequencies: Math.max(maximum(offCircle), mismatch(naturalFrequencies, naturalFrequencies.toSorted())),
    dampingRatios: mismatch(dampingRatios, ratios, 1),
    autoMac: macMismatch(autoMac, X, X),
  };
  const stated = checkStated(mismatches, 1e-9, "the test's eigenvalues and shapes");
  if (poles.length < 2) return [stated];
  const likeness = checkAtMost(
    'Likeness of shapes',
    maximum(autoMac.data.map((value, k) => (k % (autoMac.rows + 1) === 0 ? 0 : value))),
    MAX_LIKENESS,
    'The largest modal assurance criterion between two different modes.',
    'The sensors hardly tell these two apart, so pairing them with a model by shape is doubtful.',
  );
  return [likeness, stated];
}
