import { formatNumber } from '../../../base/format';
import { keptWith } from '../../../base/lazy';
import { diagonal, fromColumns, symmetricPart, transpose } from '../../../linalg/matrix';
import { multiply, timesTranspose } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { workingForm } from '../../../methods/dynamics/realization/sections';
import { filterGain, type Solver } from '../../../methods/synthesis/finite-horizon/problem';
import { changeOf, poseHorizon, weightIn, type Posed } from '../../../methods/synthesis/finite-horizon/states';
import { convertModel } from '../../../models/convert';
import { stateName } from '../../../models/labels';
import type { Model } from '../../../models/model';
import { requireSignals } from '../../../models/system';
import { denseMatrix, vector } from '../../../values/schemas';
import { defineAnalysis, type DetailedResult, type OptionsOf } from '../../analysis';
import { matrixTable } from '../../shared/matrix-table';
import { requireTimes } from '../../shared/time-options';
import { requirePositiveDefinite, weightMatrix, weightOption } from '../../shared/weights';
import { YOO } from '../../shared/yoo-reference';
import { checkHistory } from '../shared/finite-horizon/checks';
import { historyFigure } from '../shared/finite-horizon/history-figure';
import {
  evenTimes,
  figureTimes,
  indefiniteWarnings,
  methodOption,
  solveHorizon,
  steadySolution,
  suggestedHorizon,
  type MethodFields,
} from '../shared/finite-horizon/solution';

const covariancesAt = (solver: Solver, times: Float64Array): Matrix[] =>
  solver(Array.from(times, (remaining) => ({ remaining, elapsed: 0 }))).P;
/** A negative variance, from an indefinite start, leaves a gap in the figure. */
const deviations = (P: Matrix): Float64Array => diagonal(P).map(Math.sqrt);

const options = {
  Q: denseMatrix().meta({
    label: 'Process noise Q',
    help: 'The covariance of the noise that enters through B: a matrix, its diagonal, or one number.',
  }),
  R: weightOption('Measurement noise R'),
  P0: denseMatrix().optional().meta({ label: 'Initial covariance P0', help: 'Of the first estimate. Zero if empty.' }),
  times: vector().meta({ label: 'Times', help: 'In seconds, or in steps if the model is sampled.' }),
  method: methodOption,
};

const readRequest = keptWith((given: OptionsOf<typeof options>, model: Model): { posed: Posed; warnings: string[] } => {
  const form = workingForm(model);
  const { A, B, C, dt } = form.system;
  requireSignals(C.rows, B.cols);
  requireTimes('times', given.times, dt);
  const Q = weightMatrix('Q', given.Q, B.cols, 'input');
  const R = weightMatrix('R', given.R, C.rows, 'output');
  const P0 = weightMatrix('P0', given.P0, A.rows, 'state');
  requirePositiveDefinite('R', R, 'every measurement has to carry some noise.');
  const change = changeOf(model, form, true);
  const noise = symmetricPart(timesTranspose(multiply(B, Q), B));
  const problem = { A: transpose(A), B: transpose(C), Q: noise, R, Qf: weightIn(change, P0), dt };
  return { posed: poseHorizon(problem, change), warnings: indefiniteWarnings({ Q, P0 }) };
});

export const analysis = defineAnalysis({
  id: 'covariance-history',
  title: 'Covariance history',
  purpose: "How a Kalman filter's uncertainty and gain settle from the start.",
  question: 'control',
  kinds: ['state-space', 'transfer-function'],
  options,
  help: `Gives the covariance $P(t)$ of the estimate's error and the gain $L(t)$ of the time-varying Kalman filter, which is the finite-horizon regulator of $(A^T, C^T)$ in reversed time. In a sampled model $P$ is the covariance **before** that step's measurement, and $L = P C^T (R + C P C^T)^{-1}$.

- **sign** is Yoo's closed form: step one million costs as little as step one.
- **stepping** also takes a singular sampled $A$, and modes that the outputs do not see or the noise does not drive.`,
  references: [YOO],
  suggest(model) {
    const { system } = workingForm(model);
    return { Q: 1, R: 1, P0: 1, times: evenTimes(suggestedHorizon(system, 1), 11, system.dt) };
  },
  run(
    model,
    given,
    context,
  ): DetailedResult<
    { times: Float64Array; P: Matrix[]; L: Matrix[] } & MethodFields,
    { posed: Posed; solver: Solver }
  > {
    const { posed, warnings } = readRequest(given, model);
    const { times } = given;
    const { fields, solver } = solveHorizon(posed, { method: given.method, dual: true, remaining: times }, context);
    const covariances = covariancesAt(solver, times);
    const L = covariances.map((P) => transpose(posed.gainOf(filterGain(posed.problem, P))));
    return { fields: { ...fields, times, P: covariances.map(posed.costOf), L }, warnings, details: { posed, solver } };
  },
  check: (fields, { model, options: given, context }) =>
    checkHistory(readRequest(given, model).posed, fields, given.times, context.random),
  present({ fields, details }, request) {
    const model = convertModel(request.model, ['state-space']);
    const { posed, solver } = details;
    const { problem } = posed;
    const { dt } = problem;
    const end = maximum(fields.times);
    const times = figureTimes(fields.times, end, problem.A.rows, dt);
    const values = covariancesAt(solver, times).map(posed.costOf).map(deviations);
    const steady = steadySolution(posed);
    const name = (i: number): string => stateName(model, i);
    const last = values[values.length - 1];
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
