/** What a placement on a structure is asked to do, and what it gives. */
import type { Complex, Matrix } from '../../../linalg/types';
import type { FeedbackLoop } from '../closed-loop';
import type { PoleRequest } from '../request';

export type VibrationMethod = 'modal' | 'levenberg-marquardt' | 'barrier';

export interface FitLimits {
  /** The pole error at which a fit stops. */
  tolerance: number;
  maxIterations: number;
}

export interface VibrationSettings extends FitLimits, Pick<PoleRequest, 'poles' | 'move'> {
  method: 'auto' | VibrationMethod;
  /** A bound on the gain's Frobenius norm. `barrier` needs it, and `auto` heeds it. */
  maxGain?: number;
}

export interface VibrationDesign {
  /** The one that gave the gain. */
  method: VibrationMethod;
  /** The position gain beside the velocity gain. */
  K: Matrix;
  /** Of a fit: its misfit at the start and after each iteration. */
  history?: number[];
  movedPoles: Complex[];
  keptPoles: Complex[];
  /** Computed afresh from the closed loop: as requested, then as `keptPoles`. */
  poles: Complex[];
  /** The first-order plant and gain on which the method worked. */
  loop: FeedbackLoop;
}
