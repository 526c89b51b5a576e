/** Splits a matrix into two invariant subspaces that do not act on each other. */
import { add, block, columnRange, scale, subtract } from '../linalg/matrix';
import { multiply, timesTranspose } from '../linalg/product';
import { reorderSchur, type Schur } from '../linalg/schur';
import type { Complex, Matrix } from '../linalg/types';
import { solveSchurSylvester } from './equations/sylvester';

/** An invariant subspace of A: W'V = I, VW' is its spectral projector, and `A` = W'AV. */
export interface Subspace {
  A: Matrix;
  V: Matrix;
  W: Matrix;
  poles: Complex[];
}

export interface SpectralSplit {
  chosen: Subspace;
  others: Subspace;
}

/**
 * Uncouples a block triangular Z'AZ = T after its first `count` states, the chosen ones, given
 * T₁₁X - XT₂₂ = -T₁₂.
 */
export function uncoupleBlocks(T: Matrix, Z: Matrix, count: number, X: Matrix, values: Complex[]): SpectralSplit {
  const Z1 = columnRange(Z, 0, count);
  const Z2 = columnRange(Z, count);
  return {
    chosen: {
      A: block(T, 0, count, 0, count),
      V: Z1,
      W: subtract(Z1, timesTranspose(Z2, X)),
      poles: values.slice(0, count),
    },
    others: { A: block(T, count, T.rows, count), V: add(Z2, multiply(Z1, X)), W: Z2, poles: values.slice(count) },
  };
}

/**
 * The subspaces of the chosen poles and of the others, by an ordered Schur form and a Sylvester
 * equation. Each `A` is in Schur form again. The bases grow as the two sets of poles near each
 * other. Bavely and Stewart, "An algorithm for computing reducing subspaces by block
 * diagonalization", 1979. O(n³).
 */
export function splitSpectrum(form: Schur, isChosen: (pole: Complex, index: number) => boolean): SpectralSplit {
  const { T, Z, values, count } = reorderSchur(form, isChosen);
  const T11 = block(T, 0, count, 0, count);
  const T12 = block(T, 0, count, count);
  const T22 = block(T, count, T.rows, count);
  const X = solveSchurSylvester(T11, T22, scale(T12, -1), -1);
  return uncoupleBlocks(T, Z, count, X, values);
}
