/** Bézout's bound. */
import { totalDegrees, type Multivariate } from '../../../numerics/multivariate/polynomial';

/**
 * The product of the n largest degrees, which bounds the isolated roots in n variables with their
 * multiplicities.
 */
export function bezoutNumber(polynomials: readonly Multivariate[]): number {
  const falling = totalDegrees(polynomials).sort((a, b) => b - a);
  const largest = falling.slice(0, polynomials[0].variableCount);
  return largest.reduce((product, degree) => product * degree, 1);
}
