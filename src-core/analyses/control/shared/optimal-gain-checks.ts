/** The evidence for the gain of a regulator or a filter. */
import type { OptimalGainErrors } from '../../../methods/synthesis/optimal-gain/verify';
import { checkAtMost, type Check } from '../../analysis';

/** A tenth of the third digit. */
export const GAIN_AGREEMENT = 1e-4;
/** Newton's method leaves far less, unless it has failed. */
const MAX_RESIDUAL = 1e-9;
const ADVICE = 'The problem is ill-conditioned; bring the weights and the units closer together.';

export function checkOptimalGain(errors: OptimalGainErrors, gainName: 'K' | 'L'): Check[] {
  return [
    checkAtMost(
      'Riccati residual',
      errors.residual,
      MAX_RESIDUAL,
      `How well the cost of ${gainName} satisfies the Riccati equation, relative to its terms.`,
      ADVICE,
    ),
    checkAtMost(
      'Cost of the gain',
      errors.costError,
      GAIN_AGREEMENT,
      `P differs by this share, each entry at its own scale, from what the Lyapunov equation gives for ${gainName}.`,
      ADVICE,
    ),
    checkAtMost(
      'Optimal gain',
      errors.gainError,
      GAIN_AGREEMENT,
      `${gainName} differs by this share from the best gain for its own cost.`,
      ADVICE,
    ),
    checkAtMost(
      'Poles',
      errors.poleMisfit,
      GAIN_AGREEMENT,
      `The poles' polynomial differs by this share from the determinant of the loop closed by ${gainName}.`,
      'The poles are so sensitive that rounding the gain moves them.',
    ),
    checkAtMost(
      'Unstable poles',
      errors.areStable ? 0 : 1,
      0,
      'With the gain in place, the poles must all be stable beyond rounding.',
    ),
  ];
}
