import * as z from 'zod';
import { refuse, refuseOption } from '../../../errors';
import { counted } from '../../../figures/format';
import { requireDenseOrder } from '../../../limits';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { conditionNumber } from '../../../linalg/svd';
import { EPSILON, type ComplexMatrix } from '../../../linalg/types';
import { methodChoice } from '../../../values/schemas';
import { checkAtMost, defineAnalysis, type Context } from '../../analysis';
import { LIMBECK } from '../reference';
import { presentDiagonalization } from './present';
import {
  areReal,
  DEFAULT_SWEEPS,
  diagonalize,
  diagonalsOf,
  jointNorm,
  offDiagonalNorm,
  separatedCombination,
} from './sweeps';

/** Rounding splits a defective eigenvalue into ones whose vectors have a condition of 1/√ε or more. */
const ILL_CONDITIONED = 1e6;

function eigenvectorStart(matrices: Dense[], context: Context): ComplexMatrix {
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
- **real** and **complex** start from $P = I$. Real matrices with complex eigenvalues, such as those of damped vibration, need **complex**.

What is left off the diagonals measures how far the matrices are from sharing their eigenvectors. Larger matrices weigh more, so scale them alike.`,
  references: [LIMBECK],
  run({ matrices }, options, context) {
    requireDenseOrder(matrices[0].rows);
    if (options.method === 'real' && !areReal(matrices))
      refuseOption('method', 'The method real takes no complex matrices. Use complex or auto.');
    const start =
      options.method === 'auto' ? eigenvectorStart(matrices, context) : complexMatrix.identity(matrices[0].rows);
    const isReal = options.method !== 'complex' && areReal([...matrices, start]);
    const { P, B, history, converged } = diagonalize(matrices, start, isReal, options.maxSweeps, context);
    const [outside, condition] = [offDiagonalNorm(B), conditionNumber(P)];
    const inField = (A: ComplexMatrix): Dense => (isReal ? complexMatrix.realPart(A) : A);
    return {
      fields: {
        method: isReal ? 'real' : 'complex',
        P: inField(P),
        eigenvalues: inField(diagonalsOf(B)),
        offDiagonal: outside ** 2,
        history,
        converged,
        condition,
      },
      checks: [
        checkAtMost(
          'Off the diagonals',
          outside / (jointNorm(B) || 1),
          0.01,
          'The norm of what is left off the diagonals, as a share of the transformed matrices.',
          `The matrices do not share their eigenvectors${options.method === 'real' ? ', or have complex eigenvalues: try auto' : ''}.`,
        ),
        checkAtMost(
          'Condition of P',
          condition,
          ILL_CONDITIONED,
          'How much noise in the matrices can be magnified in the eigenvalues.',
          'The family is nearly defective, or badly scaled.',
        ),
      ],
      warnings: converged
        ? []
        : [`The matrices were still changing after ${counted(history.length, 'sweep')}. Allow more.`],
    };
  },
  present: ({ fields }) => presentDiagonalization(fields),
});
