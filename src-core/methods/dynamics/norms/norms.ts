/** The H∞ and H2 norms of a dense model and its Hankel singular values, from one Schur form. O(n³). */
import { keptWith } from '../../../base/lazy';
import type { Complex } from '../../../linalg/types';
import type { Model } from '../../../models/model';
import { requireSignals, type System } from '../../../models/system';
import { balancedForm, balancedSchur } from '../realization/balanced-form';
import { isStable } from '../roots/poles';
import { modelBalancing, type Balancing } from './balancing';
import { h2Norm } from './gramians';
import { peakGain } from './peak-gain';

export interface Norms {
  stable: boolean;
  /** The L∞ norm, and where it is reached. */
  peakGain: number;
  peakFrequency: number;
  /** Both are infinite unless the model is stable. */
  hInfinity: number;
  h2: number;
  /** Null unless the model is stable. */
  hankelSingularValues: Float64Array | null;
}

export interface SystemGramians {
  /** Balanced. */
  system: System;
  poles: Complex[];
  /** Only a stable model has Gramians. */
  balancing?: Balancing;
}

/** Kept with the model, which must have inputs and outputs. */
export const gramiansOf = keptWith((model: Model): SystemGramians => {
  const system = balancedForm(model);
  requireSignals(system.C.rows, system.B.cols);
  const poles = balancedSchur(model).values;
  return { system, poles, balancing: isStable(system.A, poles, system.dt) ? modelBalancing(model) : undefined };
});

export function normsOf({ system, poles, balancing }: SystemGramians): Norms {
  const peak = peakGain(system, { poles, balancing });
  return {
    stable: balancing !== undefined,
    peakGain: peak.gain,
    peakFrequency: peak.frequency,
    hInfinity: balancing ? peak.gain : Infinity,
    h2: balancing ? h2Norm(system, balancing.controllabilityFactor) : Infinity,
    hankelSingularValues: balancing?.hankelValues.slice() ?? null,
  };
}
