/** The vectors of a two-term iteration on Ax = b, and its two steps on the SIMD kernels. */
import { Workspace } from '../../../linalg/kernels/workspace';
import type { SparseMatrix } from '../../../linalg/types';
import { maxAbs } from '../../../linalg/vector';

/** The kernels take so many rows at a time, and may run that far past a vector's end. */
const GROUP = 4;

/** The vectors are views of the kernels' memory, and may be read and changed. */
export interface IterationKernels {
  b: Float64Array;
  x: Float64Array;
  r: Float64Array;
  /** Sets r = b - Ax, and returns |r|. */
  updateResidual(): number;
  /** Adds to x the step αr + β × the last step. */
  advance(alpha: number, beta: number): void;
}

/**
 * The offsets j - i of the diagonals in use, if those are at least half full, as a stencil's are.
 */
function diagonalOffsets({
  cols: n,
  columnStarts: rowStarts,
  rowIndices: columns,
}: SparseMatrix): Int32Array | undefined {
  const isUsed = new Uint8Array(2 * n);
  const offsets: number[] = [];
  for (let i = 0; i < n; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const offset = columns[k] - i;
      if (isUsed[n + offset]) continue;
      isUsed[n + offset] = 1;
      offsets.push(offset);
      if (offsets.length * n > 2 * columns.length) return undefined;
    }
  }
  return Int32Array.from(offsets).sort();
}

/**
 * Lays the entries out group by group, and within a group of rows diagonal by diagonal. Returns
 * their address.
 */
function putDiagonals(space: Workspace, rows: SparseMatrix, offsets: Int32Array): number {
  const { cols: n, columnStarts: rowStarts, rowIndices: columns, values } = rows;
  const length = (n + GROUP - 1) * offsets.length;
  const address = space.zeros(length);
  const packed = space.doubles(address, length);
  for (let i = 0; i < n; i++) {
    const placeInGroup = i % GROUP;
    const start = (i - placeInGroup) * offsets.length + placeInGroup;
    let diagonal = 0;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      while (offsets[diagonal] < columns[k] - i) diagonal++;
      packed[start + GROUP * diagonal] = values[k];
    }
  }
  return address;
}

/** @param rows A', whose columns are A's rows. All vectors start as zero. */
export function iterationKernels(rows: SparseMatrix): IterationKernels {
  const space = new Workspace();
  const n = rows.cols;
  const offsets = diagonalOffsets(rows);
  const padded = n + GROUP - 1;
  const b = space.zeros(padded);
  const r = space.zeros(padded);
  const step = space.zeros(padded);
  // A diagonal reads x beyond both of its ends.
  const margin = offsets ? maxAbs(offsets) : 0;
  const x = space.zeros(padded + 2 * margin) + Float64Array.BYTES_PER_ELEMENT * margin;

  const { residualByDiagonals, residualByRows, advance } = space.kernels;
  const squaredResidual = offsets ? residualByDiagonals : residualByRows;
  const matrix = offsets
    ? [offsets.length, space.put(offsets), putDiagonals(space, rows, offsets)]
    : [space.put(rows.columnStarts), space.put(rows.rowIndices), space.put(rows.values)];
  return {
    b: space.doubles(b, n),
    x: space.doubles(x, n),
    r: space.doubles(r, n),
    updateResidual: () => Math.sqrt(squaredResidual(n, ...matrix, b, x, r)),
    advance: (alpha, beta) => advance(n, alpha, r, beta, step, x),
  };
}
