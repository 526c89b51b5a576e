/**
 * Makes a Macaulay matrix in the Chebyshev basis Cauchy-like: section 5.1 of Govindarajan and
 * others (2024). With the columns of x-degree 0 doubled, each block W is Toeplitz plus Hankel, so
 * YW - WY vanishes off the block's border. Y has ones beside its diagonal and δ in its two corners,
 * and is diagonalised densely.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { symmetricEigen, symmetricEigenvalues, type SymmetricEigensystem } from '../../../linalg/eigen';
import { matrixOf, scaleSides, transpose } from '../../../linalg/matrix';
import type { ComplexMatrix, Matrix } from '../../../linalg/types';
import { indexOfMaximum, indices, vectorOf } from '../../../linalg/vector';
import type { CauchyForm } from './cauchy';
import { BivariateMacaulay } from './matrix';

/** So many evenly spaced values of δ, up to 1, are tried for each block. */
const TRIED_CORNERS = 50;

/** How many of the two ends of p places the index i is at: both, if p is 1. */
const endCount = (i: number, p: number): number => Number(i === 0) + Number(i === p - 1);
const endsOf = (p: number): number[] => (p === 1 ? [0] : [0, p - 1]);
/** The factor of a block's column i. */
const columnFactor = (i: number): number => (i === 0 ? 2 : 1);

function Y(p: number, delta: number): Matrix {
  return matrixOf(p, p, (i, j) => (i === j ? delta * endCount(i, p) : Number(Math.abs(i - j) === 1)));
}

function leastDistance(values: Float64Array, nodes: number[]): number {
  let least = Infinity;
  for (const value of values) {
    for (const node of nodes) least = Math.min(least, Math.abs(value - node));
  }
  return least;
}

/** For each block of columns, the δ whose eigenvalues keep farthest from the nodes so far. */
function chooseCorners(widths: number[], rowNodes: number[]): number[] {
  const deltas = indices(TRIED_CORNERS).map((k) => (k + 1) / TRIED_CORNERS);
  const taken = [...rowNodes];
  return widths.map((p) => {
    const spectra = deltas.map((delta) => symmetricEigenvalues(Y(p, delta)));
    const best = indexOfMaximum(spectra.map((values) => leastDistance(values, taken)));
    taken.push(...spectra[best]);
    return deltas[best];
  });
}

/** The entries of YW - WY, for the block W that has p columns of these rows from `start`. */
function displacementOf(
  rows: Float64Array[],
  start: number,
  p: number,
  delta: number,
): (a: number, i: number) => number {
  function W(a: number, i: number): number {
    const isInside = a >= 0 && a < rows.length && i >= 0 && i < p;
    return isInside ? rows[a][start + i] * columnFactor(i) : 0;
  }
  return (a, i) => W(a - 1, i) + W(a + 1, i) - W(a, i - 1) - W(a, i + 1) - delta * endCount(i, p) * W(a, i);
}

/**
 * Two generators for each row block's first and last row, and two for what remains of each column
 * block's ends.
 */
function generatorsOf(
  M: BivariateMacaulay,
  widths: number[],
  corners: number[],
): { G: ComplexMatrix; H: ComplexMatrix } {
  const count = 2 * (M.blocks.length + widths.length);
  const G = complexMatrix.zeros(M.rows, count);
  const H = complexMatrix.zeros(M.cols, count);
  const rowGenerator = (b: number, side: number): number => 2 * b + side;
  const columnGenerator = (j: number, side: number): number => 2 * (M.blocks.length + j) + side;

  /** What one part, real or imaginary, of the rows in block b adds in block j of the columns. */
  function addBlock(b: number, j: number, part: 're' | 'im', rows: Float64Array[]): void {
    const { top, height } = M.blocks[b];
    const displacement = displacementOf(rows, M.starts[j], widths[j], corners[j]);
    for (const [side, a] of endsOf(height).entries()) {
      const borderRow = vectorOf(widths[j], (i) => displacement(a, i));
      H[part].set(borderRow, M.starts[j] + rowGenerator(b, side) * M.cols);
    }
    for (const [side, i] of endsOf(widths[j]).entries()) {
      const start = top + columnGenerator(j, side) * M.rows;
      for (let a = 1; a < height - 1; a++) G[part][start + a] = displacement(a, i);
    }
  }

  for (const [j, width] of widths.entries()) {
    for (const [side, i] of endsOf(width).entries()) H.re[M.starts[j] + i + columnGenerator(j, side) * M.cols] = 1;
  }
  for (const [b, block] of M.blocks.entries()) {
    for (const [side, a] of endsOf(block.height).entries()) G.re[block.top + a + rowGenerator(b, side) * M.rows] = 1;
    const rows = indices(block.height).map((a) => M.row(block, a));
    for (const part of ['re', 'im'] as const) {
      const partRows = rows.map((row) => row[part]);
      for (let j = 0; j < widths.length; j++) addBlock(b, j, part, partRows);
    }
  }
  return { G, H };
}

const nodesOf = (systems: SymmetricEigensystem[]): number[] => systems.flatMap(({ values }) => [...values]);

/** Each block of X's rows, from its entry of `tops`, in the eigenvectors of its own system. */
function inEigenvectors(X: ComplexMatrix, systems: SymmetricEigensystem[], tops: number[]): ComplexMatrix {
  const grid = systems.map(({ vectors }, k) => {
    const rows = complexMatrix.block(X, tops[k], tops[k] + vectors.rows);
    return [complexMatrix.multiply(transpose(vectors), rows)];
  });
  return complexMatrix.fromBlocks(grid);
}

export function cauchyFormOfChebyshev(M: BivariateMacaulay): CauchyForm {
  const widths = M.starts.map((_, j) => M.degree + 1 - j);
  const tops = M.blocks.map(({ top }) => top);
  const left = M.blocks.map(({ height }) => symmetricEigen(Y(height, 0)));
  const corners = chooseCorners(widths, nodesOf(left));
  const right = widths.map((p, j) => symmetricEigen(Y(p, corners[j])));
  const { G, H } = generatorsOf(M, widths, corners);
  return {
    mu: nodesOf(left).map((node) => complex.of(node)),
    nu: nodesOf(right).map((node) => complex.of(node)),
    G: inEigenvectors(G, left, tops),
    H: inEigenvectors(H, right, M.starts),
    psi: right.map(({ vectors }) => scaleSides(vectorOf(vectors.rows, columnFactor), vectors, null)),
  };
}
