import * as z from 'zod';
import { type Context } from '../../../base/context';
import { refuse, refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import { requireDenseOrder } from '../../../base/limits';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { scaleSides } from '../../../linalg/matrix';
import { conditionNumber } from '../../../linalg/svd';
import { EPSILON, type ComplexMatrix } from '../../../linalg/types';
import {
  areReal,
  balanceFamily,
  DEFAULT_SWEEPS,
  diagonalize,
  diagonalsOf,
  jointNorm,
  offDiagonalNorm,
  separatedCombination,
} from '../../../methods/relations/joint-diagonalization/sweeps';
import { methodChoice } from '../../../values/schemas';
import { defineAnalysis } from '../../analysis';
import { LIMBECK } from '../../shared/relations/reference';
import { presentDiagonalization } from '../shared/relations/present';
import { checkDiagonalization, ILL_CONDITIONED } from './checks';

function eigenvectorStart(matrices: readonly Dense[], context: Context): ComplexMatrix {
  const { L, vectors, gap } = separatedCombination(matrices, context);
  const condition = conditionNumber(vectors);
  if (!(condition <= ILL_CONDITIONED) && !(gap > 100 * EPSILON * condition * jointNorm([L])))
    refuse(
      'no-solution',
      'The family is defective, to working precision: a repeated eigenvalue lacks an eigenvector, so no similarity makes it diagonal.',
      'model.matrices',
    );
  return vectors;
}

export const analysis = defineAnalysis({
  id: 'joint-diagonalize',
  title: 'Diagonalise matrices together',
  purpose: 'One change of coordinates that makes several matrices nearly diagonal: the modes that noisy models share.',
  question: 'toolbox',
  kinds: ['matrix-family'],
  options: {
    maxSweeps: z
      .int()
      .min(1)
      .max(100_000)
      .default(DEFAULT_SWEEPS)
      .meta({ label: 'Most sweeps', help: 'A sweep visits every pair of coordinates once.' }),
    method: methodChoice('Starts from the eigenvectors of a combination, and stays real if they are.', {
      real: 'Real shears and rotations from the identity: for real matrices with real eigenvalues.',
      complex: 'Complex shears and rotations from the identity.',
    }),
  },
  help: `Finds $P$ such that every $P^{-1} A_k P$ is as nearly diagonal as shears and rotations of two coordinates can make it (SimQDiag). All the matrices count at once, so noise in one is averaged out, and eigenvalues that coincide in one are told apart by the others.

- **auto** is fastest: it starts from the eigenvectors of a combination with well separated eigenvalues.
- **real** and **complex** start from $P = I$, or from a diagonal $P$ if the coordinates have very unlike units. Real matrices with complex eigenvalues, such as those of damped vibration, need **complex**.

What is left off the diagonals measures how far the matrices are from sharing their eigenvectors. Larger matrices weigh more, so scale them alike.`,
  references: [LIMBECK],
  run(model, options, context) {
    requireDenseOrder(model.matrices[0].rows);
    const { matrices, scales } = balanceFamily(model.matrices);
    if (options.method === 'real' && !areReal(matrices))
      refuseOption('method', 'The method real takes no complex matrices. Use complex or auto.');
    const start =
      options.method === 'auto' ? eigenvectorStart(matrices, context) : complexMatrix.identity(matrices[0].rows);
    const isReal = options.method !== 'complex' && areReal([...matrices, start]);
    const { B, history, converged, ...balanced } = diagonalize(matrices, start, isReal, options.maxSweeps, context);
    const P = complexMatrix.mapParts(balanced.P, (part) => scaleSides(scales, part, null));
    const inField = (A: ComplexMatrix): Dense => (isReal ? complexMatrix.realPart(A) : A);
    return {
      fields: {
        method: isReal ? 'real' : 'complex',
        P: inField(P),
        eigenvalues: inField(diagonalsOf(B)),
        offDiagonal: offDiagonalNorm(B) ** 2,
        history,
        converged,
        condition: conditionNumber(P),
      },
      warnings: converged
        ? []
        : [`The matrices were still changing after ${counted(history.length, 'sweep')}. Allow more.`],
    };
  },
  check: (fields, { model, options }) => checkDiagonalization(fields, model.matrices, options.method === 'real'),
  present: ({ fields }) => presentDiagonalization(fields),
});
