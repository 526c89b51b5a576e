/** The lowest eigenpairs of a large symmetric matrix, by block Lanczos. */
import { createRandom } from '../../../base/random';
import { lowerBand } from '../../../linalg/band-eigen';
import { factorDefiniteBand, solveDefiniteBandInPlace } from '../../../linalg/band-solve';
import type { SymmetricEigensystem } from '../../../linalg/eigen';
import { withWorkspace, type Workspace } from '../../../linalg/kernels/workspace';
import { column, zeros } from '../../../linalg/matrix';
import { oneNormOf } from '../../../linalg/operations';
import { naturalOrder } from '../../../linalg/sparse/graph';
import { BlockLanczos, type BlockOperator } from '../../../linalg/sparse/lanczos';
import { toTriplets } from '../../../linalg/sparse/matrix';
import { quadraticForm } from '../../../linalg/sparse/quadratic-form';
import { BLOCK_WIDTH, readLane } from '../../../linalg/sparse/solve';
import type { Matrix, SparseMatrix } from '../../../linalg/types';
import { maximum, minimum, vectorOf } from '../../../linalg/vector';

/**
 * Below this half-bandwidth, factoring the matrix is faster than only multiplying by it. Empirical.
 */
const NARROW_BAND = 100;
/** The steps between tests of convergence. Empirical. */
const TEST_INTERVAL = 8;
const MAX_ITERATIONS = 1500;
/** How far below the lowest eigenvalue the shift may lie, relative to the matrix's norm. */
const SHIFT_GAP = 1e-4;
/** Eigenvalues nearer than this, relative to the matrix's norm, are copies of one. */
const REPEATED_GAP = 1e-9;

/** I - A/|A|, whose largest eigenvalues are A's lowest. */
function reflected(A: SparseMatrix, size: number, space: Workspace): BlockOperator {
  const { i, j } = toTriplets(A);
  const triplets = [Int32Array.from(i), Int32Array.from(j), A.values].map((list) => space.put(list));
  const length = BLOCK_WIDTH * A.rows;
  return (from, to) => {
    space.doubles(to, length).set(space.doubles(from, length));
    space.kernels.addSparseTimes(A.values.length, ...triplets, -1 / size, 0, from, to);
  };
}

/**
 * The Cholesky factor of A/|A| - τI for a τ just below the spectrum, found by bisection on whether
 * that factor exists.
 */
function factorBelowSpectrum(A: SparseMatrix, size: number, halfWidth: number): Float64Array {
  const height = halfWidth + 1;
  const band = lowerBand(A, halfWidth, size);
  const factor = new Float64Array(band.length);

  function tryShift(shift: number): boolean {
    factor.set(band);
    for (let at = 0; at < band.length; at += height) factor[at] -= shift;
    return factorDefiniteBand(factor, halfWidth);
  }

  // The lowest eigenvalue lies under every diagonal entry.
  let low = -1;
  let high = minimum(vectorOf(A.rows, (j) => band[height * j]));
  while (high - low > SHIFT_GAP) {
    const middle = (low + high) / 2;
    if (tryShift(middle)) low = middle;
    else high = middle;
  }
  tryShift(low - SHIFT_GAP / 10);
  return factor;
}

/** (A/|A| - τI)⁻¹. */
function inverted(A: SparseMatrix, size: number, halfWidth: number, space: Workspace): BlockOperator {
  const n = A.rows;
  const factor = factorBelowSpectrum(A, size, halfWidth);
  const X = new Float64Array(BLOCK_WIDTH * n);
  const order = naturalOrder(n);
  // The kernels interleave the vectors of a block, each in its lane, and X holds them as columns.
  return (from, to) => {
    for (let lane = 0; lane < BLOCK_WIDTH; lane++) readLane(space.doubles(from, X.length), lane, order, X, lane, 1);
    solveDefiniteBandInPlace(factor, halfWidth, X);
    const block = space.doubles(to, X.length);
    for (let lane = 0; lane < BLOCK_WIDTH; lane++) {
      for (let i = 0; i < n; i++) block[BLOCK_WIDTH * i + lane] = X[i + n * lane];
    }
  };
}

function ritzVectors(lanczos: BlockLanczos, space: Workspace, n: number, count: number): Matrix {
  const address = space.allocate(BLOCK_WIDTH * n);
  const vectors = zeros(n, count);
  const order = naturalOrder(n);
  for (let k = 0; k < count; k++) {
    const lane = k % BLOCK_WIDTH;
    if (lane === 0) lanczos.readVectors(k, address);
    readLane(space.doubles(address, BLOCK_WIDTH * n), lane, order, vectors.data, k, 1);
  }
  return vectors;
}

/** A block finds no more copies of an eigenvalue than it has vectors. */
function mayLackCopy(values: Float64Array, size: number): boolean {
  return values.some(
    (value, k) => k + BLOCK_WIDTH < values.length && values[k + BLOCK_WIDTH - 1] - value < REPEATED_GAP * size,
  );
}

/**
 * Needs: a connected matrix, so that no column is empty.
 * Returns: the lowest `count` eigenpairs, with Rayleigh quotients as their values.
 * Fails: with null, if the iteration does not converge or may have missed a copy of a repeated
 * eigenvalue.
 * Method: a band matrix's eigenvalues cluster, so it is inverted at a shift just below them. Any
 * other is only multiplied by, since fill would make its factors dense.
 */
export function lowestByLanczos(A: SparseMatrix, count: number): SymmetricEigensystem | null {
  const n = A.rows;
  const size = oneNormOf(A);
  const halfWidth = maximum(vectorOf(n, (j) => j - A.rowIndices[A.columnStarts[j]]));
  return withWorkspace((space) => {
    const operator = halfWidth < NARROW_BAND ? inverted(A, size, halfWidth, space) : reflected(A, size, space);
    const lanczos = new BlockLanczos(space, n, operator, count + BLOCK_WIDTH, createRandom());
    const converged = lanczos.converge(count, MAX_ITERATIONS, TEST_INTERVAL);
    if (!converged || lanczos.values.length < count) return null;
    const vectors = ritzVectors(lanczos, space, n, count);
    const values = vectorOf(count, (k) => quadraticForm(A, column(vectors, k)));
    return mayLackCopy(values, size) ? null : { values, vectors };
  });
}
