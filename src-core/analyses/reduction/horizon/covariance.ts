import { formatNumber } from '../../../figures/format';
import { diagonal, fromColumns, symmetricPart, transpose } from '../../../linalg/matrix';
import { multiply, timesTranspose } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { stateName } from '../../../models/labels';
import { requireSignals, standardForm } from '../../../models/system';
import { measurementGain } from '../../../numerics/riccati';
import { denseMatrix, vector } from '../../../values/schemas';
import { defineAnalysis, type Result } from '../../analysis';
import { matrixTable } from '../../shared/matrix-table';
import { requirePositiveDefinite, weightMatrix, weightOption } from '../../shared/weights';
import { requireTimes, YOO } from '../times';
import { historyFigure } from './history-figure';
import type { Horizon, Solver } from './problem';
import {
  evenTimes,
  figureTimes,
  indefiniteWarnings,
  methodOption,
  solveHorizon,
  steadySolution,
  suggestedHorizon,
  type Solution,
} from './solution';

const covariancesAt = (solver: Solver, times: Float64Array): Matrix[] =>
  solver(Array.from(times, (remaining) => ({ remaining, elapsed: 0 }))).P;
/** A negative variance, from an indefinite start, leaves a gap in the figure. */
const deviations = (P: Matrix): Float64Array => diagonal(P).map(Math.sqrt);

export const analysis = defineAnalysis({
  id: 'covariance-history',
  title: 'Covariance history',
  purpose: "How a Kalman filter's uncertainty and gain settle from the start.",
  question: 'control',
  kinds: ['state-space'],
  options: {
    Q: denseMatrix().meta({
      label: 'Process noise Q',
      help: 'The covariance of the noise that enters through B: a matrix, its diagonal, or one number.',
    }),
    R: weightOption('Measurement noise R'),
    P0: denseMatrix()
      .optional()
      .meta({ label: 'Initial covariance P0', help: 'Of the first estimate. Zero if empty.' }),
    times: vector().meta({ label: 'Times', help: 'In seconds, or in steps if the model is sampled.' }),
    method: methodOption,
  },
  help: `Gives the covariance $P(t)$ of the estimate's error and the gain $L(t)$ of the time-varying Kalman filter, which is the finite-horizon regulator of $(A^T, C^T)$ in reversed time. In a sampled model $P$ is the covariance **before** that step's measurement, and $L = P C^T (R + C P C^T)^{-1}$.

- **sign** is Yoo's closed form: step one million costs as little as step one.
- **stepping** also takes a singular sampled $A$, and modes that the outputs do not see or the noise does not drive.`,
  references: [YOO],
  suggest(model) {
    const system = standardForm(model);
    return { Q: 1, R: 1, P0: 1, times: evenTimes(suggestedHorizon(system, 1), 11, system.dt) };
  },
  run(
    model,
    options,
    context,
  ): Result<
    { times: Float64Array; P: Matrix[]; L: Matrix[] } & Solution['fields'],
    { problem: Horizon; solver: Solver }
  > {
    const { A, B, C, dt } = standardForm(model);
    requireSignals(C.rows, B.cols);
    const { times } = options;
    requireTimes('times', times, dt);
    const [Q, R, P0] = [
      weightMatrix('Q', options.Q, B.cols, 'input'),
      weightMatrix('R', options.R, C.rows, 'output'),
      weightMatrix('P0', options.P0, A.rows, 'state'),
    ];
    requirePositiveDefinite('R', R, 'every measurement has to carry some noise.');
    const problem = {
      A: transpose(A),
      B: transpose(C),
      Q: symmetricPart(timesTranspose(multiply(B, Q), B)),
      R,
      Qf: P0,
      dt,
    };
    const { fields, solver, check } = solveHorizon(problem, options.method, true, context);
    const P = covariancesAt(solver, times);
    const L = P.map((covariance) => measurementGain(C, R, covariance, Boolean(dt)));
    return {
      fields: { ...fields, times, P, L },
      checks: [check(Array.from(times))],
      warnings: indefiniteWarnings({ Q, P0 }),
      details: { problem, solver },
    };
  },
  present({ fields, details }, { model }) {
    const { problem, solver } = details!;
    const { dt } = problem;
    const end = maximum(fields.times);
    const times = figureTimes(fields.times, end, problem.A.rows, dt);
    const values = covariancesAt(solver, times).map(deviations);
    const steady = steadySolution(problem);
    const [name, last] = [(i: number): string => stateName(model, i), values[values.length - 1]];
    const columns = [values[0], last, ...(steady ? [deviations(steady.P)] : [])];
    const headings = [`At ${formatNumber(times[0])}`, `At ${formatNumber(end)}`, 'Steady'];
    return {
      summary: `After ${formatNumber(end)} ${dt ? 'steps' : 's'} the largest standard deviation of a state is ${formatNumber(maximum(last.map((value) => value || 0)))}.`,
      values: [],
      figures: [
        historyFigure({
          id: 'deviation-history',
          title: "Standard deviation of each state's estimate",
          quantity: 'Standard deviation',
          times,
          values,
          name,
          steady: columns[2],
          dt,
        }),
      ],
      tables: [
        matrixTable('deviations', 'Standard deviations', fromColumns(columns), 'State', name, (j) => headings[j]),
      ],
    };
  },
});
