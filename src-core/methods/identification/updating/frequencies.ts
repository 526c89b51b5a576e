/** Chosen undamped frequencies of K + Σ pⱼKⱼ, and their derivatives. */
import { symmetricDefiniteEigen } from '../../../linalg/eigen';
import { add, column, fromColumns, matrixOf } from '../../../linalg/matrix';
import { combination } from '../../../linalg/operations';
import type { MatrixFamily } from '../../../linalg/sparse/factor';
import { lowestModesOfPencil } from '../../../linalg/sparse/lowest-modes';
import { toDense } from '../../../linalg/sparse/matrix';
import type { Matrix, RealMatrix, SparseMatrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import { quadraticForm } from '../quadratic-form';

/** Up to this order a dense solve is the faster. Empirical. */
export const SMALL = 60;
/** An ω² within this share of the shift belongs to a rigid-body mode. */
const RIGID = 1e-8;

export interface Solution {
  frequencies: Float64Array;
  /** At unit modal mass. */
  shapes: Matrix;
  /** ∂ωᵢ/∂pⱼ. */
  sensitivity: Matrix;
}

export function stiffnessAt(K: RealMatrix, parts: readonly SparseMatrix[], p: Float64Array): RealMatrix {
  return combination([1, K], ...parts.map((part, j): [number, RealMatrix] => [p[j], part]));
}

/**
 * The solver gives null where the structure is statically unstable or a chosen mode is rigid. A small model is solved as
 * Mφ = ν(K + sM)φ, which keeps its low modes accurate however stiff or free it is; `shift` is s, about the least ω².
 */
export function createSolver(
  {
    model,
    parts,
    family,
    modes,
  }: { model: SecondOrderModel; parts: SparseMatrix[]; family: MatrixFamily; modes: number[] },
  shift: number,
): (p: Float64Array) => Solution | null {
  const { M, K } = model;
  const n = M.rows;
  const count = maximum(modes) + 1;

  function lowest(
    p: Float64Array,
  ): { values: Float64Array; floors: Float64Array; vector(k: number): Float64Array } | null {
    if (n > Math.max(SMALL, 4 * count)) {
      const pencil = { family, stiffness: [0, 1, ...p], mass: [1, 0, ...p.map(() => 0)] };
      const { values, vectors, roundings } = lowestModesOfPencil(pencil, count);
      return {
        values,
        floors: roundings.map((size) => Math.max(20 * size, RIGID * shift)),
        vector: (k) => column(vectors, k),
      };
    }
    const found = symmetricDefiniteEigen(toDense(M), add(toDense(stiffnessAt(K, parts, p)), toDense(M), shift));
    if (!found) return null;
    const nu = found.values.toReversed();
    return {
      values: nu.map((value) => 1 / value - shift),
      floors: nu.map(() => RIGID * shift),
      vector: (k) => column(found.vectors, n - 1 - k).map((entry) => entry / Math.sqrt(nu[k])),
    };
  }

  return (p) => {
    const found = lowest(p);
    if (!found || found.values[0] < -Math.max(found.floors[0], 1e-3 * shift)) return null;
    if (!modes.every((k) => found.values[k] > found.floors[k])) return null;
    const frequencies = Float64Array.from(modes, (k) => Math.sqrt(found.values[k]));
    const shapes = modes.map((k) => found.vector(k));
    const sensitivity = matrixOf(
      modes.length,
      parts.length,
      (i, j) => quadraticForm(parts[j], shapes[i]) / (2 * frequencies[i]),
    );
    return { frequencies, shapes: fromColumns(shapes), sensitivity };
  };
}
