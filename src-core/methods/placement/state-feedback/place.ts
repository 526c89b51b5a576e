/**
 * Pole placement by state feedback, from end to end.
 *
 * Needs a `placementPlant`, which for an observer is the dual. Returns K with the poles and
 * eigenvectors of A - BK, which are computed afresh and not taken from the request. A request that
 * no gain can meet is refused. A gain whose poles rounding has moved is returned all the same, so
 * compare `poleError` with `POLE_TOLERANCE`.
 *
 * plan.ts reduces the plant, deflation/ or eigenvectors/ finds the gain, and design.ts tests it and
 * tries other states. O(n³) for a direct method, and that much an iteration for the others.
 */
import type { Context } from '../../../base/context';
import type { Complex, Matrix } from '../../../linalg/types';
import { poleError } from '../poles';
import type { IterationRecord, PlacementStage } from '../stages';
import { designGain } from './design';
import { eigenstructureOf, type Eigenstructure } from './eigenstructure';
import type { PlacementPlant } from './plant';
import { confirmedSchurVectors } from './schur-vectors';
import type { PlacementSettings } from './settings';
import type { MethodGain } from './solve';

export interface Placement extends Eigenstructure {
  method: MethodGain['method'];
  stages: PlacementStage[];
  K: Matrix;
  /** Of A - BK: as requested, then as `keptPoles`. */
  poles: Complex[];
  keptPoles: Complex[];
  poleError: number;
  /** Of the plant's staircase. */
  blockSizes: number[];
  uncontrollablePoles: Complex[];
  /** From a direct method on a full list. */
  schurVectors?: Matrix;
  /** From an iterative method. */
  iteration?: IterationRecord;
}

export function placePoles(plant: PlacementPlant, settings: PlacementSettings, context: Context): Placement {
  const design = designGain(plant, settings, context);
  const { plan, solution, stages, target, closed, poles } = design;
  const isCorrected = stages.some(({ name }) => name === 'correction');
  const ownSchurVectors = isCorrected ? undefined : solution.schurVectors;
  return {
    method: solution.method,
    stages,
    K: solution.gain,
    poles,
    ...eigenstructureOf(design),
    keptPoles: plan.keptPoles,
    poleError: poleError(poles, target.poles),
    blockSizes: plan.blockSizes,
    uncontrollablePoles: plan.uncontrollablePoles,
    schurVectors: solution.schurVectors && confirmedSchurVectors(closed.high, ownSchurVectors),
    iteration: solution.iteration,
  };
}
