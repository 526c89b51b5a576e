/**
 * The lowest eigenpairs of a large symmetric matrix by block Lanczos. A band matrix's levels cluster, so it is inverted
 * at a shift just below them. Any other is only multiplied by, since fill would make its factors dense.
 */
import { createRandom } from '../../../base/random';
import { lowerBand } from '../../../linalg/band-eigen';
import type { SymmetricEigensystem } from '../../../linalg/eigen';
import { withWorkspace, type Workspace } from '../../../linalg/kernels/workspace';
import { lapack } from '../../../linalg/lapack/call';
import { currentBackend } from '../../../linalg/lapack/choose';
import { column, zeros } from '../../../linalg/matrix';
import { oneNormOf } from '../../../linalg/operations';
import { naturalOrder } from '../../../linalg/sparse/graph';
import { BlockLanczos, type BlockOperator } from '../../../linalg/sparse/lanczos';
import { toTriplets } from '../../../linalg/sparse/matrix';
import { BLOCK_WIDTH, readLane } from '../../../linalg/sparse/solve';
import type { SparseMatrix } from '../../../linalg/types';
import { indices, maximum, minimum, vectorOf } from '../../../linalg/vector';
import { quadraticForm } from '../../identification/quadratic-form';

/** Empirical: the widest band that is faster factored, and the steps between tests of convergence. */
const NARROW = 100;
const TEST_INTERVAL = 8;
const MAX_ITERATIONS = 1500;
/** Relative to the matrix's norm: how far below the lowest level the shift lies, and how close two copies of a level are. */
const SHIFT_GAP = 1e-4;
const SAME = 1e-9;

/** I - A/|A|. */
function reflected(A: SparseMatrix, size: number, space: Workspace): BlockOperator {
  const { i, j } = toTriplets(A);
  const entries = [Int32Array.from(i), Int32Array.from(j), A.values].map((list) => space.put(list));
  return (from, to) => {
    space.doubles(to, BLOCK_WIDTH * A.rows).set(space.doubles(from, BLOCK_WIDTH * A.rows));
    space.kernels.addSparseTimes(A.values.length, ...entries, -1 / size, 0, from, to);
  };
}

/** (A/|A| - τI)⁻¹, with τ from bisection on whether Cholesky's method succeeds. */
function inverted(A: SparseMatrix, size: number, width: number, space: Workspace): BlockOperator {
  const n = A.rows;
  const height = width + 1;
  const band = lowerBand(A, width, size);
  const factors = new Float64Array(band.length);
  const factor = (shift: number): boolean => {
    factors.set(band);
    for (let at = 0; at < band.length; at += height) factors[at] -= shift;
    return lapack('dpbtrf', 'L', n, width, factors, height) === 0;
  };
  // The lowest level lies under every diagonal entry.
  let low = -1;
  let high = minimum(vectorOf(n, (j) => band[height * j]));
  while (high - low > SHIFT_GAP) {
    const middle = (low + high) / 2;
    if (factor(middle)) low = middle;
    else high = middle;
  }
  factor(low - SHIFT_GAP / 10);
  const X = new Float64Array(BLOCK_WIDTH * n);
  const order = naturalOrder(n);
  return (from, to) => {
    for (let lane = 0; lane < BLOCK_WIDTH; lane++) readLane(space.doubles(from, X.length), lane, order, X, lane, 1);
    // Directly, since testing the factors for NaN at each step would take a fifth of the time.
    currentBackend().call('dpbtrs', ['L', n, width, BLOCK_WIDTH, factors, height, X, n, new Int32Array(1)]);
    const block = space.doubles(to, X.length);
    for (let lane = 0; lane < BLOCK_WIDTH; lane++)
      for (let i = 0; i < n; i++) block[BLOCK_WIDTH * i + lane] = X[i + n * lane];
  };
}

/** Null if the iteration does not converge, or a block may have missed a copy of a level. */
export function lowestByLanczos(A: SparseMatrix, count: number): SymmetricEigensystem | null {
  const n = A.rows;
  const size = oneNormOf(A);
  const width = maximum(vectorOf(n, (j) => j - A.rowIndices[A.columnStarts[j]]));
  return withWorkspace((space) => {
    const operator = width < NARROW ? inverted(A, size, width, space) : reflected(A, size, space);
    const lanczos = new BlockLanczos(space, n, operator, count + BLOCK_WIDTH, createRandom());
    if (!lanczos.converge(count, MAX_ITERATIONS, TEST_INTERVAL) || lanczos.values.length < count) return null;
    const address = space.allocate(BLOCK_WIDTH * n);
    const vectors = zeros(n, count);
    const order = naturalOrder(n);
    for (const k of indices(count)) {
      if (k % BLOCK_WIDTH === 0) lanczos.readVectors(k, address);
      readLane(space.doubles(address, BLOCK_WIDTH * n), k % BLOCK_WIDTH, order, vectors.data, k, 1);
    }
    const values = vectorOf(count, (k) => quadraticForm(A, column(vectors, k)));
    const fillsBlock = values.some(
      (value, k) => k + BLOCK_WIDTH < count && values[k + BLOCK_WIDTH - 1] - value < SAME * size,
    );
    return fillsBlock ? null : { values, vectors };
  });
}
