import * as z from 'zod';
import { refuseOption } from '../../../errors';
import { requireInputs, standardForm } from '../../../models/system';
import { denseMatrix, vector } from '../../../values/schemas';
import { defineAnalysis, type Result } from '../../analysis';
import { requirePositiveDefinite, weightMatrix, weightOption } from '../../shared/weights';
import { columnOption, requireTimes, YOO } from '../times';
import { scheduleAt, type Schedule } from './schedule';
import { presentSchedule, type ScheduleDetails } from './schedule-view';
import { evenTimes, indefiniteWarnings, methodOption, solveHorizon, suggestedHorizon, type Solution } from './solution';

export const analysis = defineAnalysis({
  id: 'finite-horizon-lqr',
  title: 'Finite-horizon LQR',
  purpose: 'The optimal gain schedule for a manoeuvre that ends at a set time.',
  question: 'control',
  kinds: ['state-space'],
  options: {
    Q: weightOption('State weight Q'),
    R: weightOption('Input weight R'),
    Qf: denseMatrix().optional().meta({ label: 'Final weight Qf', help: 'On the state at the end. Zero if empty.' }),
    horizon: z
      .number()
      .nonnegative()
      .meta({ label: 'Horizon', help: 'In seconds, or in steps if the model is sampled.' }),
    times: vector().optional().meta({ label: 'Times', help: 'At which to give the gain. 101 even ones if empty.' }),
    x0: vector().optional().meta({ label: 'Initial state', help: 'For the optimal motion and its cost.' }),
    method: methodOption,
  },
  help: `The feedback $u = -K(t)\\,x$ minimises half of $x(T)^T Q_f\\, x(T)$ plus half the integral, or the sum, of $x^T Q x + u^T R u$. Far from the end the gain is that of the steady regulator.

- **sign** is Yoo's closed form. It parts the Hamiltonian matrix into its growing and decaying halves once, and then any time costs the same, however stiff the model or long the horizon. It needs a stabilizable and detectable problem, and in discrete time an invertible $A$.
- **stepping** goes back from the end in exact steps, and takes any problem.`,
  references: [YOO],
  suggest(model) {
    const system = standardForm(model);
    return { Q: 1, R: 1, horizon: suggestedHorizon(system, 2), x0: new Float64Array(system.A.rows).fill(1) };
  },
  run(model, options, context): Result<Schedule & Solution['fields'], ScheduleDetails> {
    const { A, B, dt } = standardForm(model);
    requireInputs({ B });
    const { horizon } = options;
    const [Q, Qf] = [weightMatrix('Q', options.Q, A.rows, 'state'), weightMatrix('Qf', options.Qf, A.rows, 'state')];
    const problem = { A, B, Q, Qf, R: weightMatrix('R', options.R, B.cols, 'input'), dt };
    requirePositiveDefinite('R', problem.R, 'every input has to cost something.');
    requireTimes('horizon', [horizon], dt);
    const times = options.times ?? evenTimes(horizon, 101, dt);
    const outside = times.find((time) => time < 0 || time > horizon);
    if (outside !== undefined)
      refuseOption('times', `The time ${outside} lies outside the horizon, which runs from 0 to ${horizon}.`);
    requireTimes('times', times, dt);
    const x0 = options.x0 && columnOption('x0', options.x0, A.rows, 'state');
    const { fields, solver, check } = solveHorizon(problem, options.method, false, context);
    return {
      fields: { ...fields, ...scheduleAt(problem, solver, horizon, times, x0) },
      checks: [check(Array.from(times, (time) => horizon - time))],
      warnings: indefiniteWarnings({ Q, Qf }),
      details: { problem, solver, x0 },
    };
  },
  present: ({ fields, details }, { model, options }) => presentSchedule(fields, details!, options.horizon, model),
});
