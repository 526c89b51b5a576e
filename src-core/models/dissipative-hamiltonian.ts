import { counted } from '../base/format';
import { requireDenseOrder } from '../base/limits';
import { identity, zeros } from '../linalg/matrix';
import { apply, combination, transposed } from '../linalg/operations';
import { toDense } from '../linalg/sparse/matrix';
import { anyMatrix } from '../values/schemas';
import { defineKind, requireReal, requireSize, requireSquare, type Fields } from './kind';
import type { StateSpaceModel } from './state-space';

const fields = {
  J: anyMatrix().meta({ label: 'J', help: 'The flow of energy; skew.' }),
  R: anyMatrix().meta({ label: 'R', help: 'Dissipation; symmetric and positive semidefinite.' }),
  Q: anyMatrix().meta({ label: 'Q', help: 'The energy; symmetric and positive definite.' }),
  B: anyMatrix().optional().meta({ label: 'B', help: 'Where a perturbation acts; the identity if empty.' }),
  C: anyMatrix().optional().meta({ label: 'C', help: "What a perturbation sees; B's adjoint if empty." }),
};

export type DissipativeHamiltonianModel = { kind: 'dissipative-hamiltonian' } & Fields<typeof fields>;

/** A = (J - R)Q, with the port's input matrix B and output y = CQx. */
function toStateSpace(model: DissipativeHamiltonianModel): StateSpaceModel {
  const n = model.J.rows;
  requireDenseOrder(n);
  const Q = toDense(requireReal('Q', model.Q));
  const B = model.B ? requireReal('B', model.B) : identity(n);
  const C = model.C ? requireReal('C', model.C) : transposed(B);
  const A = apply(combination([1, requireReal('J', model.J)], [-1, requireReal('R', model.R)]), Q);
  return { kind: 'state-space', A, B, C: apply(C, Q), D: zeros(C.rows, B.cols) };
}

export const dissipativeHamiltonian = defineKind({
  kind: 'dissipative-hamiltonian',
  title: 'Dissipative Hamiltonian',
  description: "x' = (J - R) Q x",
  group: 'special',
  fields,
  template: {
    J: [
      [0, 1],
      [-1, 0],
    ],
    R: [
      [0, 0],
      [0, 0.2],
    ],
    Q: [
      [4, 0],
      [0, 1],
    ],
  },
  validate({ J, R, Q, B, C }) {
    requireSquare('J', J);
    requireSize('R', R, J, 'to match J');
    requireSize('Q', Q, J, 'to match J');
    requireSize('B', B, { rows: J.rows }, 'to have a row for each state of J');
    requireSize('C', C, { cols: J.rows }, 'to have a column for each state of J');
  },
  summarize: ({ J }) => counted(J.rows, 'state'),
  conversions: [{ to: 'state-space', carries: ['J', 'R', 'Q', 'B', 'C'], convert: toStateSpace }],
  importRoles: {
    required: ['J', 'R', 'Q'],
    optional: ['B', 'C'],
    guessOrder: 3,
    overCoordinates: { J: 'both', R: 'both', Q: 'both', B: 'rows', C: 'columns' },
  },
});
