/** The vectors of a two-term iteration on Ax = b, and its two steps on the SIMD kernels. */
import { Workspace } from '../../linalg/kernels/workspace';
import type { SparseMatrix } from '../../linalg/types';
import { maxAbs } from '../../linalg/vector';

export interface IterationVectors {
  b: Float64Array;
  x: Float64Array;
  r: Float64Array;
  /** Sets r = b - Ax, and returns |r|. */
  updateResidual(): number;
  /** Adds to x the step αr + β × the last step. */
  advance(alpha: number, beta: number): void;
}

/** The offsets j - i of the diagonals in use, if those are at least half full, as a stencil's are. */
function diagonalOffsets({ cols: n, columnStarts, rowIndices }: SparseMatrix): Int32Array | undefined {
  const used = new Uint8Array(2 * n);
  const offsets = [] as number[];
  for (let i = 0; i < n; i++)
    for (let k = columnStarts[i]; k < columnStarts[i + 1]; k++) {
      if (used[rowIndices[k] - i + n]) continue;
      used[rowIndices[k] - i + n] = 1;
      if (offsets.push(rowIndices[k] - i) * n > 2 * rowIndices.length) return undefined;
    }
  return Int32Array.from(offsets).sort();
}

function putDiagonals(space: Workspace, rows: SparseMatrix, offsets: Int32Array): number {
  const { cols: n, columnStarts, rowIndices, values } = rows;
  const length = (n + 3) * offsets.length;
  const address = space.zeros(length);
  const packed = space.doubles(address, length);
  for (let i = 0; i < n; i++)
    for (let k = columnStarts[i], d = 0; k < columnStarts[i + 1]; k++) {
      while (offsets[d] < rowIndices[k] - i) d++;
      packed[(i & ~3) * offsets.length + 4 * d + (i & 3)] = values[k];
    }
  return address;
}

/** `rows` is A'. All vectors start as zero. */
export function iterationVectors(rows: SparseMatrix): IterationVectors {
  const space = new Workspace();
  const n = rows.cols;
  const offsets = diagonalOffsets(rows);
  const margin = offsets ? maxAbs(offsets) : 0;
  const [b, r, step] = [0, 1, 2].map(() => space.zeros(n + 3));
  const x = space.zeros(n + 3 + 2 * margin) + 8 * margin;
  const { residualByDiagonals, residualByRows, advance } = space.kernels;
  const [residual, ...matrix] = offsets
    ? ([residualByDiagonals, offsets.length, space.put(offsets), putDiagonals(space, rows, offsets)] as const)
    : ([residualByRows, space.put(rows.columnStarts), space.put(rows.rowIndices), space.put(rows.values)] as const);
  return {
    b: space.doubles(b, n),
    x: space.doubles(x, n),
    r: space.doubles(r, n),
    updateResidual: () => Math.sqrt(residual(n, ...matrix, b, x, r)),
    advance: (alpha, beta) => advance(n, alpha, r, beta, step, x),
  };
}
