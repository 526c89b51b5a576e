import * as complex from '../../linalg/complex';
import type { Complex } from '../../linalg/types';
import { indices } from '../../linalg/vector';

/** The places of the eigenvalues, less one conjugate for each: a repeated mode counts as often as it occurs. */
export function distinctModes(values: readonly Complex[]): number[] {
  const isConjugate = (a: Complex, b: Complex): boolean =>
    complex.distance(a, complex.conjugate(b)) <= 1e-12 * complex.abs(a);
  const unpaired: Complex[] = [];
  return indices(values.length).filter((j) => {
    if (values[j].im === 0) return true;
    const partner = unpaired.findIndex((earlier) => isConjugate(values[j], earlier));
    if (partner < 0) unpaired.push(values[j]);
    else unpaired.splice(partner, 1);
    return partner < 0;
  });
}
