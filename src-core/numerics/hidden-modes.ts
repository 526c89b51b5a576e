/**
 * Modes that matter for stability and that the inputs do not reach; pass (A', C') for those that the outputs do not
 * see. They are first isolated in a Schur form, which keeps the staircase short and its rank decisions sharp. O(n³).
 */
import { block, columnRange, oneNorm, zeros } from '../linalg/matrix';
import { transposeTimes } from '../linalg/product';
import { realSchur, reorderSchur } from '../linalg/schur';
import type { Complex, Matrix } from '../linalg/types';
import { balanceSystem } from '../models/system';
import { RANK_TOLERANCE, unreachedPoles } from './minimal';
import { findBoundaryPole, instability, isStable, SPLIT_MARGIN } from './poles';
import { staircase } from './staircase';
import { scaleSignals } from './zeros';

function unreachedAmong(
  given: Matrix,
  inputs: Matrix,
  isChosen: (pole: Complex, margin: number) => boolean,
): { hidden: Complex[]; poles: Complex[]; A: Matrix } {
  const { A, B } = scaleSignals(
    balanceSystem({ A: given, B: inputs, C: zeros(0, given.rows), D: zeros(0, inputs.cols) }),
  );
  const size = oneNorm(A);
  const { T, Z, values, count } = reorderSchur(realSchur(A), (pole) => !isChosen(pole, SPLIT_MARGIN * size));
  const form = staircase(
    block(T, count, T.rows, count),
    transposeTimes(columnRange(Z, count), B),
    RANK_TOLERANCE * (size || 1),
  );
  return { hidden: unreachedPoles(form), poles: values, A };
}

/** An unreached pole that does not decay, if there is one, and all poles of A. */
export function findUnstabilizable(given: Matrix, B: Matrix, dt?: number): { stuck?: Complex; poles: Complex[] } {
  const { hidden, poles, A } = unreachedAmong(given, B, (pole, margin) => instability(pole, dt) >= -margin);
  return { stuck: hidden.find((pole) => pole.im >= 0 && !isStable(A, [pole], dt)), poles };
}

export function findUnreachedOnBoundary(given: Matrix, B: Matrix, dt?: number): Complex | undefined {
  const { hidden, A } = unreachedAmong(given, B, (pole, margin) => Math.abs(instability(pole, dt)) <= margin);
  return findBoundaryPole(A, hidden, dt);
}
