/** Warnings about a model itself, which hold whatever is asked of it. */
import { formatNumber } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import { maximum, minimum } from '../../../linalg/vector';
import { fractions, type TransferFunctionModel } from '../../../models/transfer-function';
import type { Polynomial } from '../../../numerics/polynomial';
import { coefficientRounding, resolveRoots } from '../../../numerics/roots/polynomial-roots';
import { taylorTerms } from '../../../numerics/roots/taylor';

/**
 * The bound is for the worst case, which is some ten times the usual one; so from here on the third
 * digit is in doubt.
 */
const DOUBTFUL = 1e-2;
/** A denominator that is this share of its terms at z = 1 needs no closer look. */
const FAR_FROM_ROUNDING = 1e-10;

/**
 * The relative error that rounding of the coefficients causes in den(z), at the frequency of its
 * slowest pole.
 */
function roundingAtSlowestPole(den: Polynomial): number {
  const [atRest] = taylorTerms(den, complex.of(1), 1);
  if (complex.abs(atRest.value) > FAR_FROM_ROUNDING * atRest.size) return 0;
  const speeds = resolveRoots(den, true).map((pole) => complex.distance(pole, complex.of(1)));
  const slowest = Math.min(1, minimum(speeds.filter((speed) => speed > 0)));
  // Just outside the circle, so that an undamped pole is missed.
  const [{ value, size }] = taylorTerms(den, complex.exp(complex.polar(slowest, 1)), 1);
  return (coefficientRounding(den) * size) / complex.abs(value);
}

/** Quick sampling crowds the poles at z = 1, until the coefficients no longer say where they are. */
export function coefficientDoubts(model: TransferFunctionModel): string[] {
  const error = maximum(fractions(model).flatMap((row) => row.map(({ den }) => roundingAtSlowestPole(den))));
  if (!(error > DOUBTFUL)) return [];
  const percent = formatNumber(100 * Math.min(error, 1), 1);
  return [
    'The coefficients cannot hold this model at this sample time: ' +
      `rounding in their last digit changes its slow response by about ${percent} %. ` +
      'Give it in state-space form, or discretize the continuous model here.',
  ];
}
