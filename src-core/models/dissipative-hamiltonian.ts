import { counted } from '../base/format';
import { anyMatrix } from '../values/schemas';
import { defineKind, requireSize, requireSquare, type ModelOf } from './kind';

export const dissipativeHamiltonian = defineKind({
  kind: 'dissipative-hamiltonian',
  title: 'Dissipative Hamiltonian',
  description: "x' = (J - R) Q x",
  fields: {
    J: anyMatrix().meta({ label: 'J', help: 'The flow of energy; skew.' }),
    R: anyMatrix().meta({ label: 'R', help: 'Dissipation; symmetric and positive semidefinite.' }),
    Q: anyMatrix().meta({ label: 'Q', help: 'The energy; symmetric and positive definite.' }),
    B: anyMatrix().optional().meta({ label: 'B', help: 'Where a perturbation acts; the identity if empty.' }),
    C: anyMatrix().optional().meta({ label: 'C', help: "What a perturbation sees; B's adjoint if empty." }),
  },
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
});

export type DissipativeHamiltonianModel = ModelOf<typeof dissipativeHamiltonian>;
