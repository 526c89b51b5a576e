import {
  evenAndOdd,
  keepsParities,
  plainProblemOf,
  solveInverseToeplitz,
  targetsByParity,
} from '../../../methods/inverse/toeplitz/plain';
import type { ToeplitzAnswer } from '../../../methods/inverse/toeplitz/search';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { conditionWarnings } from '../../shared/conditioning';
import { checkGenerator } from '../shared/inverse-toeplitz/checks';
import { accuracyFields } from '../shared/inverse-toeplitz/declarations';
import { inverseToeplitzOptions } from './options';
import { presentColumn } from './present';
import { results, type InverseToeplitzFields } from './results';

export const analysis = defineAnalysis({
  id: 'inverse-toeplitz',
  title: 'Uniform array from eigenvalues',
  purpose: 'Find the couplings of a row of identical elements that give it these eigenvalues.',
  question: 'repeating',
  kinds: ['spectrum'],
  keywords: ['inverse eigenvalue problem', 'symmetric Toeplitz matrix', 'prescribed spectrum', 'parity'],
  options: inverseToeplitzOptions,
  results,
  help: String.raw`Finds a symmetric Toeplitz matrix, $T_{ij} = t_{|i-j|}$, with the given eigenvalues. Each eigenvector is symmetric (even) or skew (odd). A bare list is dealt out alternately, the largest even; only such interlaced parities are sure to have a solution. There are usually several solutions.

- **continuation** needs no start, and copes with clusters.
- **local-ordering**, **global-ordering** and **cayley** converge quadratically from a near start. Global ordering may change the parities.
- **isospectral-flow** finds its own start, slowly.`,
  references: [
    {
      citation: 'M. T. Chu, "On a Newton method for the inverse Toeplitz eigenvalue problem".',
      methods: ['cayley', 'local-ordering', 'global-ordering', 'isospectral-flow'],
    },
    {
      citation:
        'W. F. Trench, "Numerical solution of the inverse eigenvalue problem for real symmetric Toeplitz matrices", 1997.',
      methods: ['continuation'],
    },
  ],
  run(model, options, context): DetailedResult<InverseToeplitzFields, ToeplitzAnswer> {
    const answer = solveInverseToeplitz(model, options, context);
    const { method, generator: column, rho } = answer;
    const [even, odd] = answer.achieved;
    return {
      fields: { method, column, rho, even, odd, ...accuracyFields(answer) },
      warnings: conditionWarnings(answer.condition),
      details: answer,
    };
  },
  check({ column, even, odd, residual, condition }, { model, options }) {
    const problem = plainProblemOf(model);
    const stated = { generator: column, classes: evenAndOdd(even, odd), residual, condition };
    const wanted = keepsParities(options.method) ? targetsByParity(model, problem) : null;
    return checkGenerator(stated, problem, wanted, options.tolerance);
  },
  present: ({ fields, details }) => presentColumn(fields, details),
});
