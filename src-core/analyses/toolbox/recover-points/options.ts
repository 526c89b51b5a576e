import { anyDenseMatrix, methodChoice, vector } from '../../../values/schemas';
import type { Request } from '../../analysis';

export const options = {
  method: methodChoice('simqdiag, then sum-of-squares from its points; the one whose exact basis is closer.', {
    eigenvector: 'The eigenvectors of one combination of the multiplication matrices: fast, for a nearly exact basis.',
    simqdiag: 'The joint eigenvalues of all the multiplication matrices.',
    'sum-of-squares': 'The minima of the squared relations, by descent.',
    'critical-points': 'The lowest real minima among all the critical points: for small problems.',
  }),
  combination: vector()
    .optional()
    .meta({
      label: 'Combination',
      help: 'A weight for each variable. If empty, one with well separated eigenvalues is chosen.',
      when: { method: ['eigenvector'] },
    }),
  starts: anyDenseMatrix()
    .optional()
    .meta({
      label: 'Starts',
      help: 'A row for each start of the descent. If empty, the points of simqdiag.',
      when: { method: ['auto', 'sum-of-squares'] },
    }),
  weights: vector()
    .optional()
    .meta({
      label: 'Weights',
      help: 'How much each relation counts in the sum of squares, once it is monic. If empty, all count alike.',
      when: { method: ['auto', 'sum-of-squares', 'critical-points'] },
    }),
};

export type RecoverPointsRequest = Request<'border-basis', typeof options>;
