/**
 * Modes that matter for stability and that the inputs do not reach; pass (A', C') for those that
 * the outputs do not see. They are first isolated in a Schur form, which keeps the staircase short
 * and its rank decisions sharp. O(n³).
 *
 * A true coupling can look like none in badly chosen units. So a mode that seems hidden in balanced
 * states is looked at again in those of `reachScales`, which do not depend on the units, as they
 * are and balanced.
 */
import * as complex from '../../../linalg/complex';
import { block, columnRange, oneNorm, scaleSides, shift, zeros } from '../../../linalg/matrix';
import { transposeTimes } from '../../../linalg/product';
import { realSchur, reorderSchur } from '../../../linalg/schur';
import type { Complex, Matrix } from '../../../linalg/types';
import { balanceSystem, type System } from '../../../models/system';
import { reachScales } from '../../../numerics/reach-scales';
import { staircase } from '../../../numerics/staircase';
import { findBoundaryPole, instability, isStable, SPLIT_MARGIN } from '../roots/poles';
import { scaleSignals } from '../roots/zeros';
import { RANK_TOLERANCE } from './minimal';
import { unreachedPoles } from './repeated-modes';

const withoutOutputs = (A: Matrix, B: Matrix): System => ({ A, B, C: zeros(0, A.rows), D: zeros(0, B.cols) });

interface PoleFilter {
  /** Whether a pole is worth a look, if rounding may have moved it by `margin`. */
  isChosen(pole: Complex, margin: number): boolean;
  /** The one to report, of the hidden poles of A. */
  pick(hidden: Complex[], A: Matrix): Complex | undefined;
}

function searchIn(system: System, { isChosen, pick }: PoleFilter, dt?: number): { found?: Complex; poles: Complex[] } {
  // Quick sampling makes every coupling small beside I, but not beside A - I.
  const origin = dt ? 1 : 0;
  const restored = (pole: Complex): Complex => complex.of(pole.re + origin, pole.im);
  const { A, B } = scaleSignals({ ...system, A: shift(system.A, -origin) });
  const margin = SPLIT_MARGIN * oneNorm(system.A);
  const { T, Z, values, count } = reorderSchur(realSchur(A), (pole) => !isChosen(restored(pole), margin));
  const chosenA = block(T, count, T.rows, count);
  const chosenB = transposeTimes(columnRange(Z, count), B);
  const form = staircase(chosenA, chosenB, RANK_TOLERANCE * (oneNorm(A) || 1));
  return { found: pick(unreachedPoles(form).map(restored), system.A), poles: values.map(restored) };
}

export interface HiddenPoleFinding {
  /** A mode that is hidden in every scaling. */
  stuck?: Complex;
  /** One that is hidden in the balanced states at least. It explains a failure, but does not predict one. */
  suspect?: Complex;
  /** All poles of A. */
  poles: Complex[];
}

function searchTwice(A: Matrix, B: Matrix, filter: PoleFilter, dt?: number): HiddenPoleFinding {
  const first = searchIn(balanceSystem(withoutOutputs(A, B)), filter, dt);
  if (!first.found) return { poles: first.poles };
  const scales = reachScales(A, B, Boolean(dt));
  const inverses = scales.map((scale) => 1 / scale);
  const driven = withoutOutputs(scaleSides(inverses, A, scales), scaleSides(inverses, B, null));
  const isConfirmed = [driven, balanceSystem(driven)].every((system) => searchIn(system, filter, dt).found);
  return { stuck: isConfirmed ? first.found : undefined, suspect: first.found, poles: first.poles };
}

/** Seeks an unreached pole that does not decay. */
export function findUnstabilizable(A: Matrix, B: Matrix, dt?: number): HiddenPoleFinding {
  const filter: PoleFilter = {
    isChosen: (pole, margin) => instability(pole, dt) >= -margin,
    pick: (hidden, scaled) => hidden.find((pole) => pole.im >= 0 && !isStable(scaled, [pole], dt)),
  };
  return searchTwice(A, B, filter, dt);
}

/** Seeks an unreached pole on the stability boundary. */
export function findUnreachedOnBoundary(A: Matrix, B: Matrix, dt?: number): HiddenPoleFinding {
  const filter: PoleFilter = {
    isChosen: (pole, margin) => Math.abs(instability(pole, dt)) <= margin,
    pick: (hidden, scaled) => findBoundaryPole(scaled, hidden, dt),
  };
  return searchTwice(A, B, filter, dt);
}
