import { eigenvalues } from '../../../linalg/eigen';
import { add, fromRows } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Complex } from '../../../linalg/types';
import { balanceSystem, type System } from '../../../models/system';
import { feedback, LOOP_TOLERANCE, scaled, staticGain } from '../../../numerics/interconnect';
import { isStable } from '../../../numerics/poles';

/** False where 1 + kD = 0, so that the loop has no solution. */
export function isWellPosed({ D }: System, gain: number): boolean {
  return Math.abs(1 + gain * D.data[0]) > LOOP_TOLERANCE;
}

/** kL/(1 + kL), for one channel. */
export function closedLoop(L: System, gain: number = 1): System {
  return feedback(scaled(L, gain), staticGain(fromRows([[-1]]), L.dt));
}

export function closedLoopPoles({ A, B, C, D }: System, gain: number): Complex[] {
  return eigenvalues(add(A, multiply(B, C), -gain / (1 + gain * D.data[0])));
}

export function isClosedLoopStable(L: System, gain: number): boolean {
  if (!isWellPosed(L, gain)) return false;
  const { A } = balanceSystem(closedLoop(L, gain));
  return isStable(A, eigenvalues(A), L.dt);
}
