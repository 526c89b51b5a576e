/**
 * The part of a placement that does not depend on the wanted poles: the scaling, the staircase form
 * and the modes. Each is O(n³) and is kept with the pair, so that dragging a pole starts from it.
 */
import { keptWith, keptWithSettings } from '../../base/lazy';
import { eigenvalues } from '../../linalg/eigen';
import { block, blockDiagonal, frobeniusNorm, fromBlocks, scaleSides, transpose, zeros } from '../../linalg/matrix';
import { multiply, transposeTimes } from '../../linalg/product';
import { realSchur, type Schur } from '../../linalg/schur';
import { EPSILON, type Complex, type Matrix } from '../../linalg/types';
import { reciprocals } from '../../linalg/vector';
import { balanceSystem } from '../../models/system';
import { staircase, type Staircase } from '../../numerics/staircase';
import { inputScales } from './problem';

/** The plant x' = Ax + Bu. Work is kept with this object, so pass the same one again. */
export interface ControlPair {
  A: Matrix;
  B: Matrix;
}

/** A pair with its states and inputs scaled, and its staircase. */
export interface ScaledPair extends ControlPair {
  /** The given states and inputs are these times the scaled ones. */
  stateScales: Float64Array;
  inputScales: Float64Array;
  /** The norm of A, and about that of each column of B. */
  size: number;
  /** The rank tolerance, relative to `size`. */
  tolerance: number;
  form: Staircase;
}

/**
 * Orthogonal methods are backward stable in the states they are given. To be worth giving that up,
 * balancing has to shrink A by this factor.
 */
const WORTH_BALANCING = 1e3;

function balanceStates({ A, B }: ControlPair, alwaysBalance: boolean): { A: Matrix; scales: Float64Array } {
  const n = A.rows;
  const unitInputs = scaleSides(null, B, inputScales(B, 1));
  const balanced = balanceSystem({ A, B: unitInputs, C: zeros(0, n), D: zeros(0, B.cols) });
  const isWorthwhile = WORTH_BALANCING * frobeniusNorm(balanced.A) < frobeniusNorm(A);
  return alwaysBalance || isWorthwhile ? balanced : { A, scales: new Float64Array(n).fill(1) };
}

/** Without a `rankTolerance`, it is 10 (states + inputs) ε. */
export const scaledPair = keptWithSettings(
  (pair: ControlPair, alwaysBalance: boolean, rankTolerance: number | undefined): ScaledPair => {
    const tolerance = rankTolerance ?? 10 * (pair.A.rows + pair.B.cols) * EPSILON;
    const { A, scales: stateScales } = balanceStates(pair, alwaysBalance);
    const size = frobeniusNorm(A) || 1;
    const inScaledStates = scaleSides(reciprocals(stateScales), pair.B, null);
    const scales = inputScales(inScaledStates, size);
    const B = scaleSides(null, inScaledStates, scales);
    const form = staircase(A, B, tolerance * size);
    return { A, B, stateScales, inputScales: scales, size, tolerance, form };
  },
);

/** Takes the given states to the scaled ones in the orthonormal basis Z. */
export function coordinatesIn(pair: ScaledPair, Z: Matrix): Matrix {
  return scaleSides(null, transpose(Z), reciprocals(pair.stateScales));
}

/** The trailing block of a staircase, whose eigenvalues are the uncontrollable poles. */
export function uncontrollablePart({ A, order }: Staircase): Matrix {
  return block(A, order, A.rows, order);
}

export const uncontrollableModes = keptWith(({ form }: ScaledPair): Schur => realSchur(uncontrollablePart(form)));

export const openLoopPoles = keptWith(({ A }: ScaledPair): Complex[] => eigenvalues(A));

/** A real Schur form of the pair's A, with the controllable poles first. */
export const openLoopModes = keptWith((pair: ScaledPair): Schur => {
  const { A, Q, order } = pair.form;
  if (order === A.rows) return realSchur(pair.A);
  const reached = realSchur(block(A, 0, order, 0, order));
  const hidden = uncontrollableModes(pair);
  const coupling = transposeTimes(reached.Z, multiply(block(A, 0, order, order), hidden.Z));
  return {
    T: fromBlocks([
      [reached.T, coupling],
      [null, hidden.T],
    ]),
    Z: multiply(Q, blockDiagonal(reached.Z, hidden.Z)),
    values: [...reached.values, ...hidden.values],
  };
});
