/**
 * How many states the inputs reach and the outputs see, and the poles of the rest, by orthogonal
 * staircases. O(n³).
 */
import { oneNorm, zeros } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import type { Complex } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import type { Model } from '../../../models/model';
import { dual, type System } from '../../../models/system';
import { sharpenValues } from '../../../numerics/assignment';
import { staircase, type Staircase } from '../../../numerics/staircase';
import { instability, isStable, POLE_ROUNDING } from '../roots/poles';
import { resolvedPoles } from '../roots/system-poles';
import { scaleSignals } from '../roots/zeros';
import { balancedForm } from './balanced-form';
import { reachedSubspace, unreachedPoles } from './repeated-modes';

export interface HiddenModes {
  controllableOrder: number;
  observableOrder: number;
  controllabilityIndices: number[];
  observabilityIndices: number[];
  uncontrollablePoles: Complex[];
  unobservablePoles: Complex[];
  stabilizable: boolean;
  detectable: boolean;
}

/** The k-th index is the number of blocks with at least k rows. */
const indicesOf = ({ blockSizes }: Staircase): number[] =>
  indices(blockSizes[0] ?? 0).map((k) => blockSizes.filter((size) => size > k).length);

/** Whether these poles of a balanced system all decay, by more than rounding. */
export function decays({ A, dt }: System, poles: readonly Complex[]): boolean {
  const rounding = POLE_ROUNDING * (oneNorm(A) || 1);
  return poles.every((pole) => instability(pole, dt) < -rounding) && isStable(A, poles, dt);
}

interface Controllability {
  order: number;
  indices: number[];
  hiddenPoles: Complex[];
}

function controllabilityOf(system: System, poles: readonly Complex[], tolerance: number): Controllability {
  const { A, B } = scaleSignals({ ...system, D: zeros(system.D.rows, system.D.cols) });
  const size = oneNorm(A) || 1;
  const { basis, hiddenPoles } = reachedSubspace(A, B, tolerance, size);
  const reached = staircase(transposeTimes(basis, multiply(A, basis)), transposeTimes(basis, B), tolerance * size);
  // Mixing the states costs the slow poles of a stiff model their digits, so the hidden ones are taken from `poles`.
  const rough = [...hiddenPoles, ...unreachedPoles(reached)];
  return { order: reached.order, indices: indicesOf(reached), hiddenPoles: sharpenValues(rough, poles) ?? rough };
}

/** A coupling below `tolerance` times the norm of the balanced A counts as none. */
export function hiddenModes(model: Model, tolerance: number): HiddenModes {
  const system = balancedForm(model);
  const poles = resolvedPoles(model);
  const reached = controllabilityOf(system, poles, tolerance);
  const seen = controllabilityOf(dual(system), poles, tolerance);
  return {
    controllableOrder: reached.order,
    observableOrder: seen.order,
    controllabilityIndices: reached.indices,
    observabilityIndices: seen.indices,
    uncontrollablePoles: reached.hiddenPoles,
    unobservablePoles: seen.hiddenPoles,
    stabilizable: decays(system, reached.hiddenPoles),
    detectable: decays(system, seen.hiddenPoles),
  };
}
