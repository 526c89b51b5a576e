import { indexOfMaximum } from '../../../../linalg/vector';
import type { IntegralComparison } from '../../../../methods/quadrature/second-opinion';
import { checkAtMost, type Check } from '../../../analysis';

/**
 * A larger difference fails the check, however uncertain the lattice rule is: it would confirm
 * nothing.
 */
const MAX_UNCERTAINTY = 0.05;

/** Shows the integral that is nearest its limit. `what` names the integrals in a sentence. */
export function checkComparison(
  name: string,
  what: string,
  { differences, uncertainties, allowed }: IntegralComparison,
): Check {
  const limits = uncertainties.map((uncertainty) => allowed + Math.min(uncertainty, MAX_UNCERTAINTY));
  const worst = indexOfMaximum(differences.map((value, c) => (Number.isNaN(value) ? Infinity : value / limits[c])));
  const advice =
    uncertainties[worst] > MAX_UNCERTAINTY
      ? 'A peak is too sharp for the second integration to confirm the answer: compare runs with other numbers of cells.'
      : 'The cells may be too coarse for a thin part, a peak or an oscillation: use more cells, and another number of them.';
  return checkAtMost(
    name,
    differences[worst],
    limits[worst],
    `The relative difference of ${what} from a second integration on other nodes. The limit allows for the errors of both.`,
    advice,
  );
}
