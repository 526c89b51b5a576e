import { counted } from '../../../base/format';
import { diagonalizeJointly } from '../../../methods/relations/joint-diagonalization/diagonalize';
import { defineAnalysis } from '../../analysis';
import { LIMBECK } from '../../shared/relations/reference';
import { check } from './checks';
import { options } from './options';
import { presentDiagonalization } from './present';
import { results } from './results';

export const analysis = defineAnalysis({
  id: 'joint-diagonalize',
  title: 'Diagonalise matrices together',
  purpose: 'One change of coordinates that makes several matrices nearly diagonal: the modes that noisy models share.',
  question: 'toolbox',
  kinds: ['matrix-family'],
  keywords: [
    'simultaneous diagonalisation',
    'joint eigenvalues',
    'common eigenvectors',
    'commuting matrices',
    'SimQDiag',
  ],
  options,
  results,
  help: `Finds $P$ such that every $P^{-1} A_k P$ is as nearly diagonal as shears and rotations of two coordinates can make it (SimQDiag). All the matrices count at once, so noise in one is averaged out, and eigenvalues that coincide in one are told apart by the others.

- **auto** is fastest: it starts from the eigenvectors of a combination with well separated eigenvalues.
- **real** and **complex** start from $P = I$, or from a diagonal $P$ if the coordinates have very unlike units. Real matrices with complex eigenvalues, such as those of damped vibration, need **complex**.

What is left off the diagonals measures how far the matrices are from sharing their eigenvectors. Larger matrices weigh more, so scale them alike.`,
  references: [LIMBECK],
  run(model, options, context) {
    const fields = diagonalizeJointly(model, options, context);
    const unsettled = `The matrices were still changing after ${counted(fields.history.length, 'sweep')}. Allow more.`;
    return { fields, warnings: fields.converged ? [] : [unsettled] };
  },
  check,
  present: ({ fields }) => presentDiagonalization(fields),
});
