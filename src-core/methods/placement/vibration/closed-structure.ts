/** The structure under feedback, as a model. */
import { powerOfTwo } from '../../../linalg/balance';
import { add, column, identity, row, scale, scaleSides, select, zeros } from '../../../linalg/matrix';
import { sparseCombination } from '../../../linalg/operations';
import { multiply } from '../../../linalg/product';
import * as sparse from '../../../linalg/sparse/matrix';
import { isSparse, type Matrix, type RealMatrix } from '../../../linalg/types';
import { norm, reciprocals, vectorOf } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';

/** The coordinates on which an actuator acts. */
function drivenCoordinates(B: RealMatrix): number[] {
  const rows = new Set<number>();
  sparse.forEachEntry(B, (i, _, value) => {
    if (value !== 0) rows.add(i);
  });
  return [...rows];
}

/** The entries that feedback may add to each of K and C: every dense model's, and about 100 MB. */
const MAX_ENTRIES = 1e7;

/** Whether `closedStructure` can be formed. */
export function closedStructureFits({ M, B }: SecondOrderModel): boolean {
  return drivenCoordinates(B!).length * M.rows <= MAX_ENTRIES;
}

/**
 * The structure with the feedback in its stiffness and damping. A sparse one gains a full row for
 * each driven coordinate.
 */
export function closedStructure(model: SecondOrderModel, positionGain: Matrix, velocityGain: Matrix): SecondOrderModel {
  const n = model.M.rows;
  const B = sparse.toDense(model.B!);
  const driven = drivenCoordinates(B);
  const withFeedback = (own: RealMatrix, gain: Matrix): RealMatrix => {
    if (!isSparse(own)) return add(own, multiply(B, gain));
    const values = multiply(select(B, driven, null), gain).data;
    const i = Int32Array.from(values, (_, k) => driven[k % driven.length]);
    const j = Int32Array.from(values, (_, k) => Math.floor(k / driven.length));
    return sparseCombination([1, own], [1, sparse.fromTriplets(n, n, { i, j, values })]);
  };
  const damping = model.C ?? (isSparse(model.K) ? sparse.empty(n) : zeros(n));
  return { ...model, K: withFeedback(model.K, positionGain), C: withFeedback(damping, velocityGain) };
}

/**
 * The same closed loop with the forces as further, massless coordinates. It has one full row for
 * each input, wherever the actuators act, and so stays cheap to factor.
 */
export function borderedStructure(
  model: SecondOrderModel,
  positionGain: Matrix,
  velocityGain: Matrix,
): SecondOrderModel {
  const B = sparse.toDense(model.B!);
  const n = B.rows;
  const m = B.cols;
  // Each force is in a unit that makes its row and its column alike in size.
  const units = vectorOf(m, (j) => powerOfTwo(Math.sqrt(norm(row(positionGain, j)) / norm(column(B, j)))));
  const inverses = reciprocals(units);
  const border = (own: RealMatrix, right: RealMatrix | null, gain: Matrix | null, corner: RealMatrix): RealMatrix =>
    sparse.fromBlocks([
      [own, right],
      [gain && scaleSides(inverses, gain, null), corner],
    ]);
  const widened = (C?: RealMatrix): RealMatrix | undefined => C && sparse.fromBlocks([[C, sparse.empty(C.rows, m)]]);
  return {
    kind: 'second-order',
    M: border(model.M, null, null, sparse.empty(m)),
    C: border(model.C ?? sparse.empty(n), null, velocityGain, sparse.empty(m)),
    K: border(model.K, scaleSides(null, B, units), positionGain, scale(identity(m), -1)),
    B: sparse.fromBlocks([[B], [sparse.empty(m)]]),
    Cp: widened(model.Cp),
    Cv: widened(model.Cv),
  };
}
