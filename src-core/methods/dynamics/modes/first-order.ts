/** All modes of a state-space model or a transfer function, by the QR or QZ algorithm. O(n³). */
import { requireDenseOrder } from '../../../base/limits';
import { balance, powerOfTwo } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigen, generalizedEigen, type Eigensystem } from '../../../linalg/eigen';
import { oneNorm, row, scaleSides } from '../../../linalg/matrix';
import { toDense } from '../../../linalg/sparse/matrix';
import type { Matrix } from '../../../linalg/types';
import { maxAbs, sortedIndices, vectorOf } from '../../../linalg/vector';
import type { StateSpaceModel } from '../../../models/state-space';
import { inverseOperator } from '../../../models/system';
import { fractions, type TransferFunctionModel } from '../../../models/transfer-function';
import { equilibrate, finitePart, quotients, type Pencil } from '../../../numerics/pencil';
import { resolveRoots } from '../../../numerics/roots/polynomial-roots';
import { balancedForm } from '../realization/balanced-form';
import { essentialRealization } from '../realization/minimal';
import { snapIntegrators } from '../roots/poles';
import { refuseSingularPencil, resolvePoles } from '../roots/system-poles';
import type { ModeSet } from './mode-set';

/**
 * The finite eigenvalues with their vectors. Rank decisions say how many there are, and QZ's
 * smallest are those.
 */
export function finiteEigensystem(pencil: Pencil): Eigensystem {
  const count = (finitePart(pencil) ?? refuseSingularPencil()).A.rows;
  const system = generalizedEigen(pencil.A, pencil.E, true);
  const all = quotients(system);
  const sizes = all.map((value) => complex.abs(value)).map((size) => (Number.isNaN(size) ? Infinity : size));
  const finite = sortedIndices(sizes)
    .slice(0, count)
    .filter((k) => sizes[k] < Infinity);
  return { values: finite.map((k) => all[k]), vectors: complexMatrix.select(system.vectors, null, finite) };
}

/**
 * Equilibration cannot see the unit of time, so in a tiny or huge structure it leaves part of E
 * below rounding. Where E can be inverted, the states are scaled as E⁻¹A needs them, and the
 * equations to the size of their rows of E.
 */
function scaledByDynamics({ A, E }: Pencil): (Pencil & { right: Float64Array }) | null {
  const divide = inverseOperator(E);
  if (!divide) return null;
  const right = balance(divide(A)).scales;
  const columnsScaled = scaleSides(null, E, right);
  const left = vectorOf(E.rows, (i) => 1 / powerOfTwo(maxAbs(row(columnsScaled, i))));
  return { A: scaleSides(left, A, right), E: scaleSides(left, E, right), right };
}

/** Infinite poles are dropped, and a pencil that is singular at every frequency is refused. */
export function stateSpaceModes({ A, E, dt }: StateSpaceModel): ModeSet {
  requireDenseOrder(A.rows);
  if (!E) {
    const { values, vectors } = eigen(toDense(A));
    return { poles: snapIntegrators(values, dt), shapes: vectors };
  }
  const given = { A: toDense(A), E: toDense(E) };
  const even = equilibrate(given);
  const pencil = scaledByDynamics(given) ?? even;
  const { values, vectors } = finiteEigensystem(pencil);
  // A nearly singular E makes some poles huge, but costs the slow ones no digits.
  const poles = snapIntegrators(values, dt, oneNorm(even.A) / oneNorm(even.E));
  return { poles, shapes: complexMatrix.mapParts(vectors, (part) => scaleSides(pencil.right, part, null)) };
}

/**
 * Its eigenvalues are the denominator's roots. Entries of a transfer matrix share poles, so there
 * each counts as often as it is needed.
 */
export function stateMatrixOf(model: TransferFunctionModel): Matrix {
  const system = balancedForm(model);
  return (system.D.data.length > 1 ? essentialRealization(system) : system).A;
}

/** Poles alone, since a transfer function has no states to give them shapes. */
export function transferFunctionModes(model: TransferFunctionModel): ModeSet {
  const A = stateMatrixOf(model);
  const entries = fractions(model).flat();
  return { poles: entries.length === 1 ? resolveRoots(entries[0].den, Boolean(model.dt)) : resolvePoles(A, model.dt) };
}
