import { preciseForm } from '../../../methods/dynamics/realization/precise-form';
import type { HorizonSolver } from '../../../methods/synthesis/finite-horizon/problem';
import { gainSchedule } from '../../../methods/synthesis/finite-horizon/schedule';
import { solveHorizon } from '../../../methods/synthesis/finite-horizon/solve';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { YOO } from '../../shared/yoo-reference';
import { suggestedHorizon } from '../shared/finite-horizon/options';
import { checkSchedule } from './checks';
import { options, readStudy } from './options';
import { presentSchedule } from './present';
import { results, type ScheduleFields } from './results';

export const analysis = defineAnalysis({
  id: 'finite-horizon-lqr',
  title: 'Finite-horizon LQR',
  purpose: 'The optimal gain schedule for a manoeuvre that ends at a set time.',
  question: 'control',
  kinds: ['state-space', 'transfer-function'],
  keywords: [
    'time-varying gain',
    'differential Riccati equation',
    'Riccati recursion',
    'terminal cost',
    'optimal control',
    'matrix sign function',
  ],
  options,
  results,
  help: `The feedback $u = -K(t)\\,x$ minimises half of $x(T)^T Q_f\\, x(T)$ plus half the integral, or the sum, of $x^T Q x + u^T R u$. Far from the end the gain is that of the steady regulator.

- **sign** is Yoo's closed form. It parts the Hamiltonian matrix into its growing and decaying halves once, and then any time costs the same, however stiff the model or long the horizon. It needs a stabilizable and detectable problem, and in discrete time an invertible $A$.
- **stepping** goes back from the end in exact steps, and takes any problem.`,
  references: [{ citation: YOO, methods: ['sign'] }],
  suggest(model) {
    const { system } = preciseForm(model);
    return { Q: 1, R: 1, horizon: suggestedHorizon(system, 2), x0: new Float64Array(system.A.rows).fill(1) };
  },
  run(model, given, context): DetailedResult<ScheduleFields, HorizonSolver> {
    const study = readStudy(given, model);
    const { scaled, horizon, times, warnings } = study;
    const timesToGo = Float64Array.from([0, ...times], (time) => horizon - time);
    const { record, solver } = solveHorizon(scaled, given.method, timesToGo, context);
    return { fields: { ...record, ...gainSchedule(scaled, solver, study) }, warnings, details: solver };
  },
  check: (fields, { model, options, context }) => checkSchedule(fields, readStudy(options, model), context.random),
  present: ({ fields, details }, { model, options }) =>
    presentSchedule(fields, details, readStudy(options, model), model),
});
