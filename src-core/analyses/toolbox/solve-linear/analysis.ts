import { solveLinear } from '../../../methods/linear-systems/solve';
import { defineAnalysis, type Result } from '../../analysis';
import { checkSolution } from './checks';
import { linearOptions } from './options';
import { presentSolution } from './present';
import { results, type LinearFields } from './results';

export const analysis = defineAnalysis({
  id: 'solve-linear',
  title: 'Solve a linear system',
  purpose: 'Ax = b for a large sparse matrix, a stencil on a grid or a ring.',
  question: 'toolbox',
  kinds: ['matrix', 'grid', 'periodic'],
  keywords: ['mldivide', 'backslash', 'linsolve', 'sparse LU', 'iterative solver', 'cyclic tridiagonal', 'Poisson'],
  options: linearOptions,
  results,
  help: `**direct** suits most matrices, and the ring solvers take time in proportion to the number of stations.

The **Chebyshev** methods need only a few vectors of memory, which pays on large grids in three dimensions. They need a spectrum in one half-plane, and enclose it in an ellipse. Start with **chebyshev-moments**, which finds the ellipse as it goes.`,
  references: [
    {
      citation:
        'D. Calvetti, G. H. Golub and L. Reichel, "Adaptive Chebyshev iterative methods for nonsymmetric linear systems based on modified moments", 1992.',
      methods: ['chebyshev', 'chebyshev-moments', 'chebyshev-shifted-moments', 'chebyshev-power', 'chebyshev-arnoldi'],
    },
    {
      citation:
        'Å. Björck and G. H. Golub, "Eigenproblems for matrices associated with periodic boundary conditions", 1975.',
      methods: ['periodic-lu', 'periodic-ldl', 'odd-even', 'rank-one'],
    },
  ],
  suggest: () => ({ b: '1' }),
  run(model, options, context): Result<LinearFields> {
    const { method, x, residual, run, warnings } = solveLinear(model, options, context);
    return { fields: { method, x, residual, ...run }, warnings };
  },
  check: (fields, { model, options }) => checkSolution(fields, model, options),
  present: ({ fields }, { model }) => presentSolution(fields, model.kind === 'grid' ? model.size : []),
});
