/** How far a reduced model is from the stable part that it stands for. Both norms are those of the error system itself. */
import { blockDiagonal } from '../../../linalg/matrix';
import { realSchur, type Schur } from '../../../linalg/schur';
import type { Complex } from '../../../linalg/types';
import { balanceSystem, type System } from '../../../models/system';
import { balanceGramians } from '../../../numerics/balancing';
import { h2Norm } from '../../../numerics/gramians';
import { difference } from '../../../numerics/interconnect';
import { peakGain } from '../../../numerics/level-sets';
import { instability } from '../../../numerics/poles';

export interface Errors {
  hinfError: number;
  h2Error: number;
  /** Where the H∞ error is reached. */
  frequency: number;
  poles: Complex[];
}

/** A fiftieth of the 0.1 % to which the errors are promised. */
const TOLERANCE = 2e-5;

/** Infinite if the reduced model is not stable. An error below `noise` is not certified. */
export function reductionErrors(full: System, schur: Schur, reduced: System, noise: number): Errors {
  const small = balanceSystem(reduced);
  const { T, Z, values: poles } = realSchur(small.A);
  if (poles.some((pole) => instability(pole, full.dt) >= 0))
    return { hinfError: Infinity, h2Error: Infinity, frequency: 0, poles };
  const error = difference(full, small);
  const values = [...schur.values, ...poles];
  const balancing = balanceGramians(error, { T: blockDiagonal(schur.T, T), Z: blockDiagonal(schur.Z, Z), values });
  const { gain, frequency } = peakGain(error, {
    poles: values,
    balancing,
    tolerance: TOLERANCE,
    noise,
  });
  return { hinfError: gain, h2Error: h2Norm(error, balancing.reach), frequency, poles };
}
