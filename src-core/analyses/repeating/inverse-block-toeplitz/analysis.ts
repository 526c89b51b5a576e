import { matrixOf, transpose } from '../../../linalg/matrix';
import {
  blockProblemOf,
  givenClasses,
  proposeShape,
  solveInverseBlockToeplitz,
} from '../../../methods/inverse/toeplitz/block';
import type { ToeplitzAnswer } from '../../../methods/inverse/toeplitz/search';
import { BLOCK_PARITIES } from '../../../models/spectrum';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { conditionWarnings } from '../../shared/conditioning';
import { checkGenerator } from '../shared/inverse-toeplitz/checks';
import { accuracyFields } from '../shared/inverse-toeplitz/declarations';
import { inverseBlockToeplitzOptions } from './options';
import { presentGenerator } from './present';
import { results, type InverseBlockToeplitzFields } from './results';

export const analysis = defineAnalysis({
  id: 'inverse-block-toeplitz',
  title: 'Uniform grid from eigenvalues',
  purpose: 'Find the couplings of a grid of identical elements that give it these eigenvalues.',
  question: 'repeating',
  kinds: ['spectrum'],
  keywords: [
    'inverse eigenvalue problem',
    'block Toeplitz matrix',
    'BTTB',
    'two-level Toeplitz',
    'prescribed spectrum',
  ],
  options: inverseBlockToeplitzOptions,
  results,
  help: String.raw`Finds a symmetric block Toeplitz matrix with $l \times l$ symmetric Toeplitz blocks of order $k$. Row $i$ of the generator is the first column of block $T_i$.

The eigenvectors fall into four classes: even or odd under reversing the blocks, and even or odd within each. Some partitions into classes have no solution, so give a bare list unless the classes matter.

Use **cayley** or **local-ordering** when you have a near start; only the second takes repeated values within a class. **auto** tries both, then continuation, from one start after another.`,
  references: [
    'Z. Liu, Y. Zhang, C. Ferreira and R. Ralha, "On inverse eigenvalue problems for block Toeplitz matrices with Toeplitz blocks", 2010.',
  ],
  suggest: proposeShape,
  run(model, options, context): DetailedResult<InverseBlockToeplitzFields, ToeplitzAnswer> {
    const { blocks: l, blockSize: k } = options;
    const answer = solveInverseBlockToeplitz(model, options, context);
    const generator = matrixOf(l, k, (i, j) => answer.generator[i * k + j]);
    const [evenEven, evenOdd, oddEven, oddOdd] = answer.achieved;
    return {
      fields: {
        method: answer.method,
        generator,
        evenEven,
        evenOdd,
        oddEven,
        oddOdd,
        ...accuracyFields(answer),
      },
      warnings: conditionWarnings(answer.condition),
      details: answer,
    };
  },
  check(fields, { model, options }) {
    const problem = blockProblemOf(model, options);
    const classes = BLOCK_PARITIES.map((name) => fields[name]);
    const stated = { ...fields, generator: transpose(fields.generator).data, classes };
    return checkGenerator(stated, problem, givenClasses(model, problem), options.tolerance);
  },
  present: ({ fields, details }) => presentGenerator(fields, details),
});
