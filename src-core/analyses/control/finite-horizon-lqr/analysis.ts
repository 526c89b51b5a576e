import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import type { Matrix } from '../../../linalg/types';
import { workingForm } from '../../../methods/dynamics/realization/sections';
import { scheduleAt, type Schedule } from '../../../methods/synthesis/finite-horizon/schedule';
import { changeOf, poseHorizon, weightIn, type Posed } from '../../../methods/synthesis/finite-horizon/states';
import { convertModel } from '../../../models/convert';
import type { Model } from '../../../models/model';
import { requireInputs } from '../../../models/system';
import { denseMatrix, vector } from '../../../values/schemas';
import { defineAnalysis, type DetailedResult, type OptionsOf } from '../../analysis';
import { columnOption, requireTimes } from '../../shared/time-options';
import { requirePositiveDefinite, weightMatrix, weightOption } from '../../shared/weights';
import { YOO } from '../../shared/yoo-reference';
import { checkSchedule } from '../shared/finite-horizon/checks';
import {
  evenTimes,
  indefiniteWarnings,
  methodOption,
  solveHorizon,
  suggestedHorizon,
  type MethodFields,
} from '../shared/finite-horizon/solution';
import { presentSchedule, type ScheduleDetails } from './schedule-view';

const options = {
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
};

interface Asked {
  posed: Posed;
  horizon: number;
  times: Float64Array;
  x0?: Matrix;
  warnings: string[];
}

const readRequest = keptWith((given: OptionsOf<typeof options>, model: Model): Asked => {
  const form = workingForm(model);
  const { A, B, dt } = form.system;
  requireInputs({ B });
  const { horizon } = given;
  const Q = weightMatrix('Q', given.Q, A.rows, 'state');
  const Qf = weightMatrix('Qf', given.Qf, A.rows, 'state');
  const R = weightMatrix('R', given.R, B.cols, 'input');
  requirePositiveDefinite('R', R, 'every input has to cost something.');
  requireTimes('horizon', [horizon], dt);
  const times = given.times ?? evenTimes(horizon, 101, dt);
  const outside = times.find((time) => time < 0 || time > horizon);
  if (outside !== undefined)
    refuseOption('times', `The time ${outside} lies outside the horizon, which runs from 0 to ${horizon}.`);
  requireTimes('times', times, dt);
  const x0 = given.x0 && columnOption('x0', given.x0, A.rows, 'state');
  const change = changeOf(model, form, false);
  const posed = poseHorizon({ A, B, Q: weightIn(change, Q), R, Qf: weightIn(change, Qf), dt }, change);
  return { posed, horizon, times, x0, warnings: indefiniteWarnings({ Q, Qf }) };
});

export const analysis = defineAnalysis({
  id: 'finite-horizon-lqr',
  title: 'Finite-horizon LQR',
  purpose: 'The optimal gain schedule for a manoeuvre that ends at a set time.',
  question: 'control',
  kinds: ['state-space', 'transfer-function'],
  options,
  help: `The feedback $u = -K(t)\\,x$ minimises half of $x(T)^T Q_f\\, x(T)$ plus half the integral, or the sum, of $x^T Q x + u^T R u$. Far from the end the gain is that of the steady regulator.

- **sign** is Yoo's closed form. It parts the Hamiltonian matrix into its growing and decaying halves once, and then any time costs the same, however stiff the model or long the horizon. It needs a stabilizable and detectable problem, and in discrete time an invertible $A$.
- **stepping** goes back from the end in exact steps, and takes any problem.`,
  references: [YOO],
  suggest(model) {
    const { system } = workingForm(model);
    return { Q: 1, R: 1, horizon: suggestedHorizon(system, 2), x0: new Float64Array(system.A.rows).fill(1) };
  },
  run(model, given, context): DetailedResult<Schedule & MethodFields, ScheduleDetails> {
    const { posed, horizon, times, x0, warnings } = readRequest(given, model);
    const remaining = Float64Array.from([0, ...times], (time) => horizon - time);
    const { fields, solver } = solveHorizon(posed, { method: given.method, dual: false, remaining }, context);
    return {
      fields: { ...fields, ...scheduleAt(posed, solver, horizon, times, x0) },
      warnings,
      details: { posed, solver, x0 },
    };
  },
  check(fields, { model, options: given, context }) {
    const asked = readRequest(given, model);
    return checkSchedule(asked.posed, fields, asked, context.random);
  },
  present: ({ fields, details }, { model, options: { horizon } }) =>
    presentSchedule(fields, details, horizon, convertModel(model, ['state-space'])),
});
