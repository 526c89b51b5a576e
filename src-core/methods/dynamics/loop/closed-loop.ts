/** The loop closed by a gain: as a system, and as the roots of 1 + kL. */
import { eigenvalues } from '../../../linalg/eigen';
import { add, fromRows } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Complex } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import type { StateSpaceModel } from '../../../models/state-space';
import { balanceSystem, toModel, type System } from '../../../models/system';
import { feedback, LOOP_TOLERANCE, staticGain, withGain } from '../interconnection/interconnect';
import { refineClosedLoop } from '../roots/closed-loop';
import { distanceFromDc, instability, isStable } from '../roots/poles';
import type { OpenLoop } from './open-loop';

/** False where 1 + kD = 0, so that the loop has no solution. */
export function isWellPosed({ D }: System, gain: number): boolean {
  return Math.abs(1 + gain * D.data[0]) > LOOP_TOLERANCE;
}

/** 1/(1 + kL), for one channel. */
export function sensitivity(L: System, gain: number = 1): System {
  return feedback(staticGain(fromRows([[1]]), L.dt), withGain(L, -gain));
}

/** kL/(1 + kL). For an improper L that is the sensitivity of 1/L at the gain 1/k, so k must be positive. */
function closedLoop({ system, isImproper, dt }: OpenLoop, gain: number): System {
  if (isImproper) return sensitivity(system, 1 / gain);
  return feedback(withGain(system, gain), staticGain(fromRows([[-1]]), dt));
}

/** kL/(1 + kL), with the names of the loop's signals. */
export function closedLoopModel(loop: OpenLoop, gain: number): StateSpaceModel {
  return toModel(closedLoop(loop, gain), loop.model);
}

/** The eigenvalues of A - kBC/(1 + kD). `polesAtGain` is more accurate at a high gain. */
export function closedLoopPoles({ A, B, C, D }: System, gain: number): Complex[] {
  return eigenvalues(add(A, multiply(B, C), -gain / (1 + gain * D.data[0])));
}

/** Poles and zeros that reproduce the response this well stand for the loop. */
const TRUSTED_MISFIT = 1e-7;

/**
 * The roots of 1 + kL, from `starts` near them if there are any. They are found on the loop's poles
 * and zeros, since at a high gain A - kBC loses its slow eigenvalues, and those that the loop
 * cannot move.
 */
export function polesAtGain(loop: OpenLoop, gain: number, starts?: readonly Complex[]): Complex[] {
  const form = loop.factored();
  const fromMatrix = (): Complex[] => closedLoopPoles(loop.system, loop.isImproper ? 1 / gain : gain);
  if (form.misfit > TRUSTED_MISFIT) return fromMatrix();
  const found = starts && refineClosedLoop(form, gain, starts);
  if (found) return found;
  const rough = fromMatrix();
  return refineClosedLoop(form, gain, rough) ?? rough;
}

/** By the closed loop's own eigenvalues. A loop without a solution is not stable. */
export function isClosedLoopStable(loop: OpenLoop, gain: number): boolean {
  if (!isWellPosed(loop.system, gain)) return false;
  const { A } = balanceSystem(closedLoop(loop, gain));
  return isStable(A, eigenvalues(A), loop.dt);
}

/** Nearer than this share of its distance from s = 0 or z = 1, a pole is on either side of the boundary. */
const BOUNDARY_DOUBT = 1e-6;

/** An integrator that the loop does not move is known only to this share of the fastest pole. */
const INTEGRATOR_DOUBT = 1e-12;

/** Whether these closed-loop poles are clearly at odds with a verdict on stability. */
export function contradictsStability(loop: OpenLoop, poles: readonly Complex[], isSaidStable: boolean): boolean {
  const { dt } = loop;
  const speeds = [...poles, ...loop.factored().poles].map((pole) => distanceFromDc(pole, dt));
  const noise = INTEGRATOR_DOUBT * maximum([dt ? 1 : 0, ...speeds]);
  const doubt = (pole: Complex): number => BOUNDARY_DOUBT * distanceFromDc(pole, dt) + noise;
  if (isSaidStable) return poles.some((pole) => instability(pole, dt) > doubt(pole));
  return poles.every((pole) => instability(pole, dt) < -doubt(pole));
}
