/** The modes of a test, which may list a mode by one eigenvalue or by both of a conjugate pair. */
import { refuseModel } from '../../base/errors';
import { requireDenseOrder } from '../../base/limits';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { Complex, ComplexMatrix } from '../../linalg/types';
import { indices } from '../../linalg/vector';
import type { ModalDataModel } from '../../models/modal-data';
import { naturalFrequency } from '../dynamics/roots/poles';

/**
 * Two eigenvalues are conjugates if they miss that by no more than this share, which is rounding.
 */
const CONJUGATE_TOLERANCE = 1e-12;

function areConjugates(a: Complex, b: Complex): boolean {
  return complex.distance(a, complex.conjugate(b)) <= CONJUGATE_TOLERANCE * complex.abs(a);
}

/**
 * The places of the eigenvalues, less one conjugate for each: a repeated mode counts as often as it
 * occurs.
 */
export function distinctModes(values: readonly Complex[]): number[] {
  const unpaired: Complex[] = [];
  return indices(values.length).filter((j) => {
    if (values[j].im === 0) return true;
    const partner = unpaired.findIndex((earlier) => areConjugates(values[j], earlier));
    if (partner < 0) unpaired.push(values[j]);
    else unpaired.splice(partner, 1);
    return partner < 0;
  });
}

/** The shapes at these places. A zero one is refused. */
export function selectShapes({ shapes }: ModalDataModel, places: number[]): ComplexMatrix {
  const selected = complexMatrix.select(shapes, null, places);
  const zero = complexMatrix.columnNorms(selected).indexOf(0);
  if (zero >= 0) refuseModel('shapes', `Column ${places[zero] + 1} of shapes is zero, so that mode has no shape.`);
  return selected;
}

/**
 * The modes by rising frequency. Of a pair of exact conjugates, the one with the positive imaginary
 * part stays.
 */
export function sortedModes(test: ModalDataModel): { poles: Complex[]; shapes: ComplexMatrix } {
  const { eigenvalues } = test;
  requireDenseOrder(eigenvalues.length);
  const isLowerOfPair = (value: Complex): boolean =>
    value.im < 0 && eigenvalues.some((other) => other.re === value.re && other.im === -value.im);
  const places = indices(eigenvalues.length)
    .filter((j) => !isLowerOfPair(eigenvalues[j]))
    .sort((a, b) => naturalFrequency(eigenvalues[a]) - naturalFrequency(eigenvalues[b]));
  return { poles: places.map((j) => eigenvalues[j]), shapes: selectShapes(test, places) };
}

export interface PolesInTest {
  /** Where the test has the stated poles, for those that it has. */
  places: number[];
  /** The number of stated poles that the test does not have. */
  foreign: number;
  /**
   * The number of the test's eigenvalues that are neither stated nor the conjugates of stated ones.
   */
  lost: number;
}

/** Traces stated poles back to a test's eigenvalues, each to one of its own. */
export function findPolesInTest(poles: readonly Complex[], { eigenvalues }: ModalDataModel): PolesInTest {
  const taken = new Set<number>();
  for (const pole of poles) {
    const place = eigenvalues.findIndex((value, j) => complex.areEqual(value, pole) && !taken.has(j));
    if (place >= 0) taken.add(place);
  }
  const isConjugateOfStated = (value: Complex): boolean =>
    value.im !== 0 && poles.some((pole) => complex.areEqual(pole, complex.conjugate(value)));
  const lost = eigenvalues.filter((value, j) => !taken.has(j) && !isConjugateOfStated(value));
  return { places: [...taken], foreign: poles.length - taken.size, lost: lost.length };
}
