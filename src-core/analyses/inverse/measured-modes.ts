import * as complex from '../../linalg/complex';
import type { Complex } from '../../linalg/types';
import { indices } from '../../linalg/vector';

/** The places of the eigenvalues, less those that are the conjugate of an earlier one. */
export function distinctModes(values: readonly Complex[]): number[] {
  const isConjugate = (a: Complex, b: Complex): boolean =>
    complex.distance(a, complex.conjugate(b)) <= 1e-12 * complex.abs(a);
  return indices(values.length).filter(
    (j) => values[j].im === 0 || !values.slice(0, j).some((earlier) => isConjugate(values[j], earlier)),
  );
}
