/**
 * Makes a Macaulay matrix in the Chebyshev basis Cauchy-like: section 5.1 of Govindarajan and others (2024). With the
 * columns of x-degree 0 doubled, each block W is Toeplitz plus Hankel, so YW - WY vanishes off the block's border. Y has
 * ones beside its diagonal and δ in its two corners, and is diagonalised densely.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { symmetricEigen, symmetricEigenvalues, type SymmetricEigensystem } from '../../../linalg/eigen';
import { matrixOf, scaleSides, transpose } from '../../../linalg/matrix';
import type { ComplexMatrix, Matrix } from '../../../linalg/types';
import { indexOfMaximum, indices, vectorOf } from '../../../linalg/vector';
import type { Transformed } from './cauchy';
import type { BivariateMacaulay } from './matrix';

const TRIED_CORNERS = 50;

const Y = (p: number, delta: number): Matrix =>
  matrixOf(p, p, (i, j) => (i === j ? delta * (Number(i === 0) + Number(i === p - 1)) : Number(Math.abs(i - j) === 1)));

/** For each block of columns, the δ whose eigenvalues keep farthest from the nodes so far. */
function chooseCorners(widths: number[], rowNodes: number[]): number[] {
  const taken = [...rowNodes];
  return widths.map((p) => {
    const spectra = indices(TRIED_CORNERS).map((k) => symmetricEigenvalues(Y(p, (k + 1) / TRIED_CORNERS)));
    const gaps = spectra.map((values) => {
      let least = Infinity;
      for (const value of values) for (const node of taken) least = Math.min(least, Math.abs(value - node));
      return least;
    });
    const best = indexOfMaximum(gaps);
    taken.push(...spectra[best]);
    return (best + 1) / TRIED_CORNERS;
  });
}

/** Two generators for each row block's first and last row, and two for what remains of each column block's ends. */
function generators(M: BivariateMacaulay, widths: number[], corners: number[]): [G: ComplexMatrix, H: ComplexMatrix] {
  const count = 2 * (M.blocks.length + widths.length);
  const [G, H] = [M.rows, M.cols].map((rows) => complexMatrix.zeros(rows, count));
  const ends = (p: number): number[] => (p === 1 ? [0] : [0, p - 1]);
  const columnGenerator = (j: number, side: number): number => 2 * (M.blocks.length + j) + side;
  widths.forEach((p, j) =>
    ends(p).forEach((i, side) => (H.re[M.starts[j] + i + columnGenerator(j, side) * M.cols] = 1)),
  );
  M.blocks.forEach((block, b) => {
    const rows = indices(block.height).map((a) => M.row(block, a));
    ends(block.height).forEach((a, side) => (G.re[block.top + a + (2 * b + side) * M.rows] = 1));
    for (const part of ['re', 'im'] as const) {
      const W = (a: number, j: number, i: number): number =>
        a < 0 || a >= block.height || i < 0 || i >= widths[j] ? 0 : rows[a][part][M.starts[j] + i] * (i === 0 ? 2 : 1);
      const displaced = (a: number, j: number, i: number): number =>
        W(a - 1, j, i) +
        W(a + 1, j, i) -
        W(a, j, i - 1) -
        W(a, j, i + 1) -
        corners[j] * (Number(i === 0) + Number(i === widths[j] - 1)) * W(a, j, i);
      widths.forEach((p, j) => {
        ends(block.height).forEach((a, side) =>
          H[part].set(
            vectorOf(p, (i) => displaced(a, j, i)),
            M.starts[j] + (2 * b + side) * M.cols,
          ),
        );
        for (let a = 1; a < block.height - 1; a++)
          ends(p).forEach(
            (i, side) => (G[part][block.top + a + columnGenerator(j, side) * M.rows] = displaced(a, j, i)),
          );
      });
    }
  });
  return [G, H];
}

export function chebyshevTransformed(M: BivariateMacaulay): Transformed {
  const nodesOf = (systems: SymmetricEigensystem[]): number[] => systems.flatMap(({ values }) => [...values]);
  const widths = M.starts.map((_, j) => M.degree + 1 - j);
  const left = M.blocks.map(({ height }) => symmetricEigen(Y(height, 0)));
  const corners = chooseCorners(widths, nodesOf(left));
  const right = widths.map((p, j) => symmetricEigen(Y(p, corners[j])));
  const rotated = (X: ComplexMatrix, systems: SymmetricEigensystem[], tops: number[]): ComplexMatrix =>
    complexMatrix.fromBlocks(
      systems.map(({ vectors }, k) => [
        complexMatrix.multiply(transpose(vectors), complexMatrix.block(X, tops[k], tops[k] + vectors.rows)),
      ]),
    );
  const [G, H] = generators(M, widths, corners);
  return {
    mu: nodesOf(left).map((node) => complex.of(node)),
    nu: nodesOf(right).map((node) => complex.of(node)),
    G: rotated(
      G,
      left,
      M.blocks.map(({ top }) => top),
    ),
    H: rotated(H, right, M.starts),
    psi: right.map(({ vectors }) =>
      scaleSides(
        vectorOf(vectors.rows, (i) => (i === 0 ? 2 : 1)),
        vectors,
        null,
      ),
    ),
  };
}
