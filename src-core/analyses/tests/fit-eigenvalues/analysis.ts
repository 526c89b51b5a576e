import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { fromColumns } from '../../../linalg/matrix';
import { rankAbove, singularValues } from '../../../linalg/svd';
import { norm, vectorOf } from '../../../linalg/vector';
import { familyOf, matrixAt } from '../../../methods/inverse/affine/family';
import { createLevelSolver } from '../../../methods/inverse/affine/lowest-levels';
import { fixedSteps, gaussNewton, liftAndProject, riemannianGradient } from '../../../methods/inverse/affine/methods';
import { Problem, type Match } from '../../../methods/inverse/affine/problem';
import type { AffineFamilyModel } from '../../../models/affine-family';
import { denseMatrix, methodChoice, vector } from '../../../values/schemas';
import { defineAnalysis } from '../../analysis';
import { fitWarnings, RANK_TOLERANCE } from '../../shared/identification/warnings';
import { checkFit } from './checks';
import { presentFit, type FitResult } from './present';

function problemOf(
  model: AffineFamilyModel,
  options: { eigenvalues: Float64Array; match: Match; penalty?: Problem['penalty']; method: string },
): Problem {
  const { eigenvalues, match, penalty, method } = options;
  return new Problem(
    familyOf(model),
    eigenvalues.toSorted(),
    match,
    penalty,
    match === 'nearest' || method === 'lift-project',
  );
}

export const analysis = defineAnalysis({
  id: 'fit-eigenvalues',
  title: 'Fit eigenvalues',
  purpose: 'Choose the coefficients of a matrix so that some of its eigenvalues match measured ones.',
  question: 'tests',
  kinds: ['affine-family'],
  options: {
    eigenvalues: vector().meta({ label: 'Eigenvalues', help: 'The targets, in any order.' }),
    match: z
      .enum(['nearest', 'smallest', 'largest'])
      .default('nearest')
      .meta({
        label: 'Match with',
        help: "Which of the matrix's eigenvalues are fitted.",
        choices: {
          nearest: 'Those of least total squared distance. Decomposes the matrix in full.',
          smallest: 'The lowest. Keeps a large matrix sparse.',
          largest: 'The highest. Keeps a large matrix sparse.',
        },
      }),
    start: vector().optional().meta({ label: 'Start', help: 'A value for each parameter; zeros if empty.' }),
    method: methodChoice('Gauss-Newton.', {
      'gauss-newton': 'Damped; needs the fewest steps.',
      'riemannian-gradient': 'Short, steady steps from the matched eigenvectors alone.',
      'lift-project': 'The same steps from a full decomposition.',
    }),
    stepFactor: z
      .number()
      .positive()
      .default(1)
      .meta({
        label: 'Step factor',
        help: 'Multiplies each step; up to 2 is safe with nearest.',
        advanced: true,
        when: { method: ['riemannian-gradient', 'lift-project'] },
      }),
    penalty: z
      .strictObject({
        matrix: denseMatrix().meta({ label: 'L', help: 'A column for each parameter.' }),
        target: vector().meta({ label: 'd', help: 'A value for each row of L.' }),
      })
      .optional()
      .meta({ label: 'Penalty', help: 'Adds ½|Lx - d|² to the objective.', advanced: true }),
    tolerance: z.number().positive().optional().meta({
      label: 'Tolerance',
      help: "On the change of the matrix in a step; 1e-10 of the targets' norm if empty.",
      advanced: true,
    }),
    maxIterations: z.number().int().nonnegative().default(1000).meta({
      label: 'Most steps',
      help: 'At this limit the last parameters are returned, with a warning.',
      advanced: true,
    }),
  },
  help: String.raw`Minimises $\tfrac12 \sum_i (\lambda_i(x) - \lambda_i^*)^2$ over the coefficients of $A(x) = A_0 + \sum_j x_j A_j$. Minima are local, so start from your best estimate.

- **gauss-newton** usually needs under twenty steps, and never lets the objective rise.
- **riemannian-gradient** converges linearly. It is sure to descend only when matching the nearest eigenvalues.
- **lift-project** takes the same steps at the cost of a full decomposition each; use it to compare.

A rank below the number of parameters means that the eigenvalues do not determine them all. Add targets, or a penalty.`,
  references: [
    'A. Bloor Riley, M. Webb and M. L. Baker, "A Riemannian gradient descent method for the least squares inverse eigenvalue problem", 2025.',
  ],
  suggest(model) {
    const family = familyOf(model);
    const start = vectorOf(model.basis.length, (j) => 1 + j / 10);
    const levels = createLevelSolver(family.copies * Math.min(model.basis[0].rows, start.length))(
      matrixAt(family, start),
    );
    const eigenvalues = levels
      .filter((_, k) => k % family.copies === 0)
      .map(({ value }) => Number(value.toPrecision(2)));
    return { eigenvalues, match: 'smallest', start };
  },
  run(model, options, context): FitResult {
    const { penalty, maxIterations } = options;
    const targets = options.eigenvalues.toSorted();
    const count = model.basis.length;
    const order = model.basis[0].rows;
    const start = options.start ?? new Float64Array(count);
    if (targets.length === 0) refuseOption('eigenvalues', 'eigenvalues needs at least one target.');
    if (targets.length > order)
      refuseOption('eigenvalues', `There are more targets (${targets.length}) than the order (${order}).`);
    if (start.length !== count)
      refuseOption('start', `start has the size ${start.length}, but there are ${count} parameters.`);
    if (penalty && (penalty.matrix.cols !== count || penalty.matrix.rows !== penalty.target.length))
      refuseOption(
        'penalty',
        `The penalty's matrix must have the size ${penalty.target.length} × ${count}: a row for each target value.`,
      );
    const method = options.method === 'auto' ? 'gauss-newton' : options.method;
    const problem = problemOf(model, options);
    let point = problem.visit(start);
    const initial = point.eigenvalues;
    const size = norm(targets) || norm(initial) || 1;
    const tolerance = options.tolerance ?? 1e-10 * size;
    const step =
      method === 'gauss-newton'
        ? gaussNewton(problem, tolerance)
        : fixedSteps(
            problem,
            method === 'lift-project' ? liftAndProject : riemannianGradient,
            options.stepFactor,
            tolerance,
          );
    const history = [point.objective];
    let converged = false;
    while (!converged && history.length <= maxIterations) {
      context.progress(history.length / maxIterations, `Step ${history.length}`);
      const next = step(point);
      converged = next.converged;
      if (!next.point) break;
      point = next.point;
      history.push(point.objective);
    }
    const { x: parameters, eigenvalues, objective, levels } = point;
    const values = singularValues(problem.scaledJacobian(point));
    const rank = rankAbove(values, RANK_TOLERANCE * values[0]);
    const vectors = fromColumns(levels.map(({ vector: q }) => q));
    const iterations = history.length - 1;
    return {
      fields: { method, parameters, eigenvalues, vectors, objective, converged, rank, iterations, history },
      warnings: fitWarnings(converged, rank, count),
      details: { targets, initial, start },
    };
  },
  check(fields, { model, options }) {
    const problem = problemOf(model, options);
    const atStart = (): Float64Array =>
      problem.visit(options.start ?? new Float64Array(model.basis.length)).eigenvalues;
    return checkFit(fields, problem, norm(problem.targets) || norm(atStart()) || 1);
  },
  present: presentFit,
});
