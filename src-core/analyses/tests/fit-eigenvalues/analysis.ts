import { vectorOf } from '../../../linalg/vector';
import { fitEigenvalues, lowestEigenvaluesAt } from '../../../methods/inverse/affine/fit';
import { defineAnalysis } from '../../analysis';
import { fitWarnings } from '../shared/fit-warnings';
import { BLOOR_RILEY_WEBB_BAKER } from '../shared/references';
import { checkFit } from './checks';
import { fitOptions, settingsOf } from './options';
import { presentFit, type FitResult } from './present';
import { results } from './results';

export const analysis = defineAnalysis({
  id: 'fit-eigenvalues',
  title: 'Fit eigenvalues',
  purpose: 'Choose the coefficients of a matrix so that some of its eigenvalues match measured ones.',
  question: 'tests',
  kinds: ['affine-family'],
  keywords: ['inverse eigenvalue problem', 'least squares', 'lift and projection', 'spin Hamiltonian', 'energy levels'],
  options: fitOptions,
  results,
  help: String.raw`Minimises $\tfrac12 \sum_i (\lambda_i(x) - \lambda_i^*)^2$ over the coefficients of $A(x) = A_0 + \sum_j x_j A_j$. Minima are local, so start from your best estimate.

- **gauss-newton** usually needs under twenty steps, and never lets the objective rise.
- **riemannian-gradient** converges linearly. It is sure to descend only when matching the nearest eigenvalues.
- **lift-project** takes the same steps at the cost of a full decomposition each; use it to compare.

A rank below the number of parameters means that the eigenvalues do not determine them all. Add targets, or a penalty.`,
  references: [{ citation: BLOOR_RILEY_WEBB_BAKER, methods: ['riemannian-gradient', 'lift-project'] }],
  suggest(model) {
    // The start's own eigenvalues, rounded, leave a little to fit.
    const start = vectorOf(model.basis.length, (j) => 1 + j / 10);
    const lowest = lowestEigenvaluesAt(model, start, Math.min(model.basis[0].rows, start.length));
    return {
      eigenvalues: lowest.map((value) => Number(value.toPrecision(2))),
      match: 'smallest',
      start,
    };
  },
  run(model, options, context): FitResult {
    const settings = settingsOf(options, model);
    const { history, initialEigenvalues, ...fit } = fitEigenvalues(model, settings, context);
    return {
      fields: { method: settings.method, ...fit, iterations: history.length - 1, history },
      warnings: fitWarnings(fit.converged, fit.rank, model.basis.length),
      details: {
        targets: settings.eigenvalues.toSorted(),
        initialEigenvalues,
        start: settings.start,
      },
    };
  },
  check: (fields, { model, options }) => checkFit(fields, model, settingsOf(options, model)),
  present: presentFit,
});
