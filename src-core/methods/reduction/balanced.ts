/**
 * Balanced truncation (Moore, "Principal component analysis in linear systems", 1981), and its
 * variant that holds the dropped states at equilibrium (Liu and Anderson, "Singular perturbation
 * approximation of balanced systems", 1989). Both have the same error bound. O(n³).
 */
import { inverse, solve } from '../../linalg/lu';
import { add, shift, subtract } from '../../linalg/matrix';
import { multiply, transposeTimes } from '../../linalg/product';
import type { System } from '../../models/system';
import type { Balancing } from '../dynamics/norms/balancing';
import type { Reduction } from './reduction';

/**
 * Truncates the system in 1/s (in 1/(z - 1) if sampled), which has the same Gramians and whose D is
 * the DC gain. That needs no basis for the dropped states, where the smallest would be all
 * rounding.
 */
function residualize(system: System, balancing: Balancing, order: number): System {
  const { A, B, C, D, dt } = system;
  const { W, V } = balancing.bases(order);
  const origin = dt ? 1 : 0;
  const F = inverse(shift(A, -origin));
  const FB = multiply(F, B);
  const FV = multiply(F, V);
  const a = inverse(transposeTimes(W, FV));
  const b = multiply(a, transposeTimes(W, FB));
  const c = multiply(C, FV, a);
  // The DC gain is matched for the matrix as it is published, which adding I has rounded.
  const reducedA = shift(a, origin);
  const reducedGain = multiply(c, solve(shift(reducedA, -origin), b));
  return { A: reducedA, B: b, C: c, D: add(subtract(D, multiply(C, FB)), reducedGain), dt };
}

/** The least order whose bound is within `maxError`. */
export function orderForError(balancing: Balancing, maxError: number): number {
  let order = 0;
  while (order < balancing.minimalOrder && balancing.errorBound(order) > maxError) order++;
  return order;
}

/** Hankel values that agree to this share are equal, and their states cannot be ranked. */
const TIE = 1e-9;

const TIE_WARNING =
  'The order cuts between two equal Hankel singular values, ' +
  'so the reduced model is not unique and may be poorly damped. ' +
  'Take one state more or less.';

/** For a stable system. The order is the one `wanted`, or the minimal one if that is less. */
export function balancedReduction(system: System, balancing: Balancing, wanted: number, matchDC: boolean): Reduction {
  const { hankelValues, minimalOrder } = balancing;
  const order = Math.min(wanted, minimalOrder);
  const dropsStates = order < minimalOrder;
  const isTie = order > 0 && dropsStates && hankelValues[order] > (1 - TIE) * hankelValues[order - 1];
  return {
    system: matchDC && dropsStates ? residualize(system, balancing, order) : balancing.truncate(order),
    report: { hankelSingularValues: hankelValues.slice(), errorBound: balancing.errorBound(order) },
    warnings: isTie ? [TIE_WARNING] : [],
  };
}
