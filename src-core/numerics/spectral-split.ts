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

/** Uncouples a block triangular Z'AZ = T at `count`, given the X with T₁₁X - XT₂₂ = -T₁₂. */
export function uncoupleBlocks(
  T: Matrix,
  Z: Matrix,
  count: number,
  X: Matrix,
  values: Complex[],
): [Subspace, Subspace] {
  const first = columnRange(Z, 0, count);
  const second = columnRange(Z, count);
  return [
    {
      A: block(T, 0, count, 0, count),
      V: first,
      W: subtract(first, timesTranspose(second, X)),
      poles: values.slice(0, count),
    },
    { A: block(T, count, T.rows, count), V: add(second, multiply(first, X)), W: second, poles: values.slice(count) },
  ];
}

/**
 * The subspaces of the chosen poles and of the others, by an ordered Schur form and a Sylvester equation. Each `A` is
 * in Schur form again. Bavely and Stewart, "An algorithm for computing reducing subspaces by block diagonalization",
 * 1979. O(n³).
 */
export function splitSpectrum(
  form: Schur,
  isChosen: (pole: Complex, index: number) => boolean,
): [chosen: Subspace, others: Subspace] {
  const { T, Z, values, count } = reorderSchur(form, isChosen);
  const X = solveSchurSylvester(
    block(T, 0, count, 0, count),
    block(T, count, T.rows, count),
    scale(block(T, 0, count, count), -1),
    -1,
  );
  return uncoupleBlocks(T, Z, count, X, values);
}
