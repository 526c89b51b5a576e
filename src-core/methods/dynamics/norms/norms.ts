import { keptWith } from '../../../base/lazy';
import { realSchur } from '../../../linalg/schur';
import type { Complex } from '../../../linalg/types';
import type { Model } from '../../../models/model';
import { requireSignals, type System } from '../../../models/system';
import { balancedForm } from '../realization/balanced-form';
import { isStable } from '../roots/poles';
import { balanceGramians, type Balancing } from './balancing';
import { h2Norm } from './gramians';
import { peakGain } from './level-sets';

export interface NormFields {
  stable: boolean;
  peakGain: number;
  peakFrequency: number;
  hInfinity: number;
  h2: number;
  hankelSingularValues: Float64Array | null;
}

export interface Groundwork {
  system: System;
  poles: Complex[];
  /** Only of a stable model. */
  balancing?: Balancing;
}

export const groundworkOf = keptWith((model: Model): Groundwork => {
  const system = balancedForm(model);
  requireSignals(system.C.rows, system.B.cols);
  const schur = realSchur(system.A);
  const stable = isStable(system.A, schur.values, system.dt);
  return { system, poles: schur.values, balancing: stable ? balanceGramians(system, schur) : undefined };
});

export function normsOf({ system, poles, balancing }: Groundwork): NormFields {
  const peak = peakGain(system, { poles, balancing });
  return {
    stable: balancing !== undefined,
    peakGain: peak.gain,
    peakFrequency: peak.frequency,
    hInfinity: balancing ? peak.gain : Infinity,
    h2: balancing ? h2Norm(system, balancing.controllabilityFactor) : Infinity,
    hankelSingularValues: balancing?.hankelValues ?? null,
  };
}
