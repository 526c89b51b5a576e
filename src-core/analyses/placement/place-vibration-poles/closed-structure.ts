import { requireDenseEntries } from '../../../limits';
import { add, select, zeros } from '../../../linalg/matrix';
import { sparseCombination } from '../../../linalg/operations';
import { multiply } from '../../../linalg/product';
import * as sparse from '../../../linalg/sparse/matrix';
import { isSparse, type Matrix, type RealMatrix } from '../../../linalg/types';
import type { SecondOrderModel } from '../../../models/second-order';

/** The coordinates on which an actuator acts. */
export function drivenCoordinates(B: RealMatrix): number[] {
  const rows = new Set<number>();
  sparse.forEachEntry(B, (i, _, value) => value !== 0 && rows.add(i));
  return [...rows];
}

/** The structure with the feedback in its stiffness and damping. A sparse one gains a full row for each driven coordinate. */
export function closedStructure(model: SecondOrderModel, positionGain: Matrix, velocityGain: Matrix): SecondOrderModel {
  const [n, B] = [model.M.rows, sparse.toDense(model.B!)];
  const driven = drivenCoordinates(B);
  requireDenseEntries('The closed loop', driven.length, n);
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
