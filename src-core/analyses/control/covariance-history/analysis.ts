import { preciseForm } from '../../../methods/dynamics/realization/precise-form';
import { covarianceHistory } from '../../../methods/synthesis/finite-horizon/covariance';
import type { HorizonSolver } from '../../../methods/synthesis/finite-horizon/problem';
import { solveHorizon } from '../../../methods/synthesis/finite-horizon/solve';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { YOO } from '../../shared/yoo-reference';
import { evenTimes, suggestedHorizon } from '../shared/finite-horizon/options';
import { checkCovariances } from './checks';
import { options, readStudy } from './options';
import { presentCovariances } from './present';
import { results, type CovarianceFields } from './results';

export const analysis = defineAnalysis({
  id: 'covariance-history',
  title: 'Covariance history',
  purpose: "How a Kalman filter's uncertainty and gain settle from the start.",
  question: 'control',
  kinds: ['state-space', 'transfer-function'],
  keywords: [
    'time-varying Kalman filter',
    'covariance propagation',
    'differential Riccati equation',
    'Riccati recursion',
    'estimation error',
  ],
  options,
  results,
  help: `Gives the covariance $P(t)$ of the estimate's error and the gain $L(t)$ of the time-varying Kalman filter, which is the finite-horizon regulator of $(A^T, C^T)$ in reversed time. In a sampled model $P$ is the covariance **before** that step's measurement, and $L = P C^T (R + C P C^T)^{-1}$.

- **sign** is Yoo's closed form: step one million costs as little as step one.
- **stepping** also takes a singular sampled $A$, and modes that the outputs do not see or the noise does not drive.`,
  references: [{ citation: YOO, methods: ['sign'] }],
  suggest(model) {
    const { system } = preciseForm(model);
    return { Q: 1, R: 1, P0: 1, times: evenTimes(suggestedHorizon(system, 1), 11, system.dt) };
  },
  run(model, given, context): DetailedResult<CovarianceFields, HorizonSolver> {
    const { scaled, times, warnings } = readStudy(given, model);
    const { record, solver } = solveHorizon(scaled, given.method, times, context);
    return { fields: { ...record, ...covarianceHistory(scaled, solver, times) }, warnings, details: solver };
  },
  check: (fields, { model, options, context }) => checkCovariances(fields, readStudy(options, model), context.random),
  present: ({ details }, { model, options }) => presentCovariances(details, readStudy(options, model), model),
});
