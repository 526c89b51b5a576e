/** Solves with a matrix at many shifts, through its complex Schur form. */
import * as complex from './complex';
import * as complexMatrix from './complex-matrix';
import { evenCeiling, putColumns } from './kernels/sweep';
import { Workspace } from './kernels/workspace';
import { diagonal } from './matrix';
import type { Schur } from './schur';
import type { Complex, ComplexMatrix, ComplexVector } from './types';
import { indices } from './vector';

/** Overwrites the first `order` entries of x with (T + shift I)⁻¹x, for the leading block of T. */
export type ShiftedSolver = (shift: Complex, x: ComplexVector, order?: number) => void;

/** For an upper triangular T. A solve takes O(n²), or less where the columns of T start with zeros. */
export function shiftedSolver(T: ComplexMatrix, space: Workspace = new Workspace()): ShiftedSolver {
  const n = T.rows;
  const stride = evenCeiling(T.rows);
  const above = putColumns(space, T, stride);
  const poles = putColumns(
    space,
    complexMatrix.mapParts(T, (part) => ({ rows: n, cols: 1, data: diagonal(part) })),
    stride,
  );
  const columns = space.doubles(above, 2 * stride * n);
  const firsts = new Int32Array(n);
  for (let j = 0; j < n; j++) {
    columns[2 * j * stride + j] = columns[(2 * j + 1) * stride + j] = 0;
    let i = 0;
    while (i < j && T.re[i + j * n] === 0 && T.im[i + j * n] === 0) i++;
    firsts[j] = i & ~1;
  }
  const tops = space.put(firsts);
  const address = space.zeros(2 * stride);
  const work = space.doubles(address, 2 * stride);
  return (shift, { re, im }, order = n) => {
    work.set(re);
    work.set(im, stride);
    space.kernels.solveShifted(order, stride, above, tops, poles, shift.re, shift.im, address);
    re.set(work.subarray(0, order));
    im.set(work.subarray(stride, stride + order));
  };
}

/** (s, X) ↦ (sI - T)⁻¹X for an upper triangular T. */
export function triangularResolvent(T: ComplexMatrix): (s: Complex, X: complexMatrix.Dense) => ComplexMatrix {
  const solve = shiftedSolver(T);
  return (s, X) => {
    const Y = complexMatrix.scale(X, complex.of(-1));
    for (let j = 0; j < Y.cols; j++) solve(complex.scale(s, -1), complexMatrix.column(Y, j));
    return Y;
  };
}

/** Read backwards, a Schur form of A is one of A^H. */
export function adjointSchur({ T, Z, values }: Schur<ComplexMatrix>): Schur<ComplexMatrix> {
  const reversed = indices(T.rows).reverse();
  return {
    T: complexMatrix.select(complexMatrix.adjoint(T), reversed, reversed),
    Z: complexMatrix.select(Z, null, reversed),
    values: values.map(complex.conjugate).reverse(),
  };
}
