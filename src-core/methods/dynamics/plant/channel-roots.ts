/** The poles and zeros of each entry of a transfer matrix, which fix its phase and seed its grid. */
import { refuse } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import { eigenvalues } from '../../../linalg/eigen';
import { block, columnRange, fromBlocks, oneNorm, zeros } from '../../../linalg/matrix';
import { toDense } from '../../../linalg/sparse/matrix';
import type { Complex } from '../../../linalg/types';
import { indices, maximum } from '../../../linalg/vector';
import type { StateSpaceModel } from '../../../models/state-space';
import { signalMatrices, type System } from '../../../models/system';
import type { Fraction } from '../../../models/transfer-function';
import { finiteEigenvalues } from '../../../numerics/pencil';
import { factorFraction } from '../roots/factored';
import { factorSystem } from '../roots/system-zeros';
import { quickZeros } from '../roots/zeros';

/** Of one entry. Nothing is cancelled, so a hidden mode is both a pole and a zero. */
export interface Roots {
  poles: Complex[];
  zeros: Complex[];
  /** A root this near to s = 0, or to z = 1, counts as an integrator or a differentiator. */
  originRadius: number;
}

/** Rounding splits a double root by about √eps of the largest pole. */
const ORIGIN_TOLERANCE = 1e-7;

/** `size` is |A|: if the poles are all far below it, they are a multiple integrator and their own size is noise. */
function originRadius(poles: readonly Complex[], dt: number | undefined, size: number = 0): number {
  const largest = Math.max(0, maximum(poles.map(complex.abs)));
  return ORIGIN_TOLERANCE * (dt ? 1 : largest < ORIGIN_TOLERANCE * size ? size : largest);
}

export function isAtOrigin(root: Complex, { originRadius }: Roots, dt?: number): boolean {
  return complex.distance(root, complex.of(dt ? 1 : 0)) <= originRadius;
}

/** The system from input j to output i. */
export function channelOf(system: System, i: number, j: number): System {
  return {
    ...system,
    B: columnRange(system.B, j, j + 1),
    C: block(system.C, i, i + 1),
    D: block(system.D, i, i + 1, j, j + 1),
  };
}

function eachChannel(system: System, roots: (channel: System, index: number) => Roots): Roots[] {
  const m = system.B.cols;
  return indices(system.C.rows * m).map((k) => roots(channelOf(system, Math.floor(k / m), k % m), k));
}

/** Quick sampling hides zeros from QZ, so they are tested on the response, up to this many states times entries. */
const MAX_TESTED = 120;

/** One entry after another, the inputs running fastest. O(n³) an entry. */
export function systemRoots(system: System, poles: Complex[] = eigenvalues(system.A)): Roots[] {
  const radius = originRadius(poles, system.dt, oneNorm(system.A));
  const isTested = Boolean(system.dt) && system.A.rows * system.D.data.length <= MAX_TESTED;
  const zerosOf = (channel: System): Complex[] =>
    isTested ? factorSystem(channel, poles, quickZeros(channel)).zeros : quickZeros(channel);
  return eachChannel(system, (channel) => ({ poles, zeros: zerosOf(channel), originRadius: radius }));
}

export function fractionRoots(entries: Fraction[][], dt?: number): Roots[] {
  return entries.flat().map((entry) => {
    const { poles, zeros } = factorFraction(entry, Boolean(dt));
    return { poles, zeros, originRadius: originRadius(poles, dt) };
  });
}

export function refuseSingularPencil(): never {
  refuse(
    'singular',
    'The model is singular at every frequency: some coordinate or state is held by nothing. Remove it, or give it a mass or a stiffness.',
  );
}

/** For a singular E. */
export function descriptorRoots(model: StateSpaceModel & Required<Pick<StateSpaceModel, 'E'>>): Roots[] {
  const A = toDense(model.A);
  const E = toDense(model.E);
  const poles = finiteEigenvalues({ A, E }) ?? refuseSingularPencil();
  return eachChannel({ A, ...signalMatrices(model) }, ({ B, C, D }) => ({
    poles,
    zeros:
      finiteEigenvalues({
        A: fromBlocks([
          [A, B],
          [C, D],
        ]),
        E: fromBlocks([
          [E, null],
          [null, zeros(1)],
        ]),
      }) ?? [],
    originRadius: originRadius(poles, model.dt),
  }));
}
