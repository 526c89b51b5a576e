/** The poles and zeros of each entry of a transfer matrix, which fix its phase and seed its grid. */
import * as complex from '../../../linalg/complex';
import { block, blockDiagonal, columnRange, fromBlocks, oneNorm, zeros } from '../../../linalg/matrix';
import { toDense } from '../../../linalg/sparse/matrix';
import type { Complex } from '../../../linalg/types';
import { indices, maximum } from '../../../linalg/vector';
import type { StateSpaceModel } from '../../../models/state-space';
import { signalMatrices, type System } from '../../../models/system';
import type { Fraction } from '../../../models/transfer-function';
import { finiteEigenvalues } from '../../../numerics/pencil';
import { factorFraction } from '../roots/factored';
import { distanceFromDc } from '../roots/poles';
import { refuseSingularPencil } from '../roots/system-poles';
import { factorSystem } from '../roots/system-zeros';
import { quickZeros } from '../roots/zeros';

/** The roots of one entry. Nothing is cancelled, so a hidden mode is both a pole and a zero. */
export interface ChannelRoots {
  poles: Complex[];
  zeros: Complex[];
  /** A root this near to s = 0, or to z = 1, counts as an integrator or a differentiator. */
  originRadius: number;
}

/** Rounding splits a double root by about √eps of the largest pole. */
const ORIGIN_TOLERANCE = 1e-7;

function originRadius(poles: readonly Complex[], dt: number | undefined, normOfA: number = 0): number {
  if (dt) return ORIGIN_TOLERANCE;
  const largest = Math.max(0, maximum(poles.map(complex.abs)));
  // Poles that are all far below |A| are a multiple integrator, and their own size is noise.
  const areAllIntegrators = largest < ORIGIN_TOLERANCE * normOfA;
  return ORIGIN_TOLERANCE * (areAllIntegrators ? normOfA : largest);
}

/** Whether a root of this channel counts as an integrator or a differentiator. */
export function isAtOrigin(root: Complex, { originRadius }: ChannelRoots, dt?: number): boolean {
  return distanceFromDc(root, dt) <= originRadius;
}

/** The system from each input to each output, the inputs running fastest. */
function channelsOf(system: System): System[] {
  const { B, C, D } = system;
  return indices(C.rows).flatMap((i) =>
    indices(B.cols).map((j) => ({
      ...system,
      B: columnRange(B, j, j + 1),
      C: block(C, i, i + 1),
      D: block(D, i, i + 1, j, j + 1),
    })),
  );
}

/**
 * Quick sampling hides zeros from QZ, so they are tested on the response, up to this many states
 * times entries.
 */
const MAX_TESTED_SIZE = 120;

/** For a balanced system whose A has these `poles`. All entries share that one list. O(n³) an entry. */
export function systemRoots(system: System, poles: Complex[]): ChannelRoots[] {
  const { A, D, dt } = system;
  const radius = originRadius(poles, dt, oneNorm(A));
  const isTested = Boolean(dt) && A.rows * D.data.length <= MAX_TESTED_SIZE;
  return channelsOf(system).map((channel) => {
    const first = quickZeros(channel);
    const zeros = isTested ? factorSystem(channel, poles, first).zeros : first;
    return { poles, zeros, originRadius: radius };
  });
}

/** Each entry has the roots of its own numerator and denominator. */
export function fractionRoots(entries: Fraction[][], dt?: number): ChannelRoots[] {
  return entries.flat().map((entry) => {
    const { poles, zeros } = factorFraction(entry, Boolean(dt));
    return { poles, zeros, originRadius: originRadius(poles, dt) };
  });
}

/** For a singular E. The zeros are the finite eigenvalues of each channel's system pencil. */
export function descriptorRoots(model: StateSpaceModel & Required<Pick<StateSpaceModel, 'E'>>): ChannelRoots[] {
  const A = toDense(model.A);
  const E = toDense(model.E);
  const poles = finiteEigenvalues({ A, E }) ?? refuseSingularPencil();
  const radius = originRadius(poles, model.dt);
  return channelsOf({ A, ...signalMatrices(model) }).map(({ B, C, D }) => {
    const systemMatrix = fromBlocks([
      [A, B],
      [C, D],
    ]);
    const channelZeros = finiteEigenvalues({ A: systemMatrix, E: blockDiagonal(E, zeros(1)) });
    return { poles, zeros: channelZeros ?? [], originRadius: radius };
  });
}
