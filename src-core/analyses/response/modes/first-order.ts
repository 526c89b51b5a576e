/** All modes of a state-space model or a transfer function, by the QR or QZ algorithm. O(n³). */
import { requireDenseOrder } from '../../../limits';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigen, generalizedEigen, type Eigensystem } from '../../../linalg/eigen';
import { oneNorm, scaleSides } from '../../../linalg/matrix';
import { toDense } from '../../../linalg/sparse/matrix';
import type { Matrix } from '../../../linalg/types';
import { sortedIndices } from '../../../linalg/vector';
import type { StateSpaceModel } from '../../../models/state-space';
import { fractions, type TransferFunctionModel } from '../../../models/transfer-function';
import { refuseSingularPencil } from '../../../numerics/frequency/roots';
import { minimalRealization } from '../../../numerics/minimal';
import { equilibrate, finitePart, quotients, type Pencil } from '../../../numerics/pencil';
import { snapIntegrators } from '../../../numerics/poles';
import { resolveRoots } from '../../../numerics/roots/polynomial-roots';
import { resolvePoles } from '../../../numerics/roots/system-poles';
import { balancedForm } from '../../../numerics/sections';
import type { ModeSet } from './mode-set';

/** The finite eigenvalues with their vectors. Rank decisions say how many there are, and QZ's smallest are those. */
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

export function stateSpaceModes({ A, E, dt }: StateSpaceModel): ModeSet {
  requireDenseOrder(A.rows);
  if (!E) {
    const { values, vectors } = eigen(toDense(A));
    return { poles: snapIntegrators(values, dt), shapes: vectors };
  }
  const pencil = equilibrate({ A: toDense(A), E: toDense(E) });
  const { values, vectors } = finiteEigensystem(pencil);
  // A nearly singular E makes some poles huge, but costs the slow ones no digits.
  const poles = snapIntegrators(values, dt, oneNorm(pencil.A) / oneNorm(pencil.E));
  return { poles, shapes: complexMatrix.mapParts(vectors, (part) => scaleSides(pencil.right, part, null)) };
}

/** Its eigenvalues are the denominator's roots. Entries of a transfer matrix share poles, so there each counts as often as it is needed. */
export function stateMatrixOf(model: TransferFunctionModel): Matrix {
  const system = balancedForm(model);
  return (system.D.data.length > 1 ? minimalRealization(system) : system).A;
}

export function transferFunctionModes(model: TransferFunctionModel): ModeSet {
  const A = stateMatrixOf(model);
  const entries = fractions(model).flat();
  return { poles: entries.length === 1 ? resolveRoots(entries[0].den, Boolean(model.dt)) : resolvePoles(A, model.dt) };
}
