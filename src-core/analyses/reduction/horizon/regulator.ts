import * as z from 'zod';
import { refuseOption } from '../../../errors';
import { formatNumber } from '../../../figures/format';
import type { View } from '../../../figures/view';
import { eigenvalues } from '../../../linalg/eigen';
import { frobeniusNorm, fromRows, row, scale, transpose, zeros } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { dot, maximum } from '../../../linalg/vector';
import { inputName, stateName } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { requireInputs, standardForm } from '../../../models/system';
import { gainFor } from '../../../numerics/riccati';
import { naturalDuration } from '../../../numerics/time/curve';
import { denseMatrix, vector } from '../../../values/schemas';
import { defineAnalysis, type Result } from '../../analysis';
import { matrixTable } from '../../shared/matrix-table';
import { requirePositiveDefinite, weightMatrix } from '../../shared/weights';
import { columnOption, requireTimes, YOO } from '../times';
import { historyFigure } from './history-figure';
import type { Horizon, Solver } from './problem';
import {
  evenTimes,
  figureTimes,
  indefiniteWarnings,
  methodOption,
  solveHorizon,
  steadySolution,
  type Solution,
} from './solution';

interface Schedule {
  times: Float64Array;
  P: Matrix[];
  K: Matrix[];
  x?: Matrix;
  u?: Matrix;
  cost?: number;
}

function scheduleAt(problem: Horizon, solver: Solver, horizon: number, times: Float64Array, x0?: Matrix): Schedule {
  // A sampled gain needs the next step's P.
  const next = problem.dt ? times.map((time) => Math.min(time + 1, horizon)) : [];
  const solved = solver(
    [0, ...times, ...next].map((elapsed) => ({ elapsed, remaining: horizon - elapsed })),
    x0,
  );
  const regulator = { ...problem, N: zeros(problem.B.rows, problem.B.cols), sampled: Boolean(problem.dt) };
  const K = Array.from(times, (_, k) => gainFor(regulator, solved.P[1 + k + next.length]));
  const states = solved.x?.slice(1, 1 + times.length);
  return {
    times,
    P: solved.P.slice(1, 1 + times.length),
    K,
    x: states && fromRows(states.map(({ data }) => data)),
    u: states && fromRows(states.map((state, k) => scale(multiply(K[k], state), -1).data)),
    cost: x0 && dot(x0.data, multiply(solved.P[0], x0).data) / 2,
  };
}

interface Details {
  problem: Horizon;
  solver: Solver;
  x0?: Matrix;
}

function present(given: Schedule, { problem, solver, x0 }: Details, horizon: number, model: StateSpaceModel): View {
  const { A, B, dt } = problem;
  const times = figureTimes(given.times, horizon, A.rows, dt);
  const { K, x, u } = scheduleAt(problem, solver, horizon, times, x0);
  const rows = (X: Matrix): Float64Array[] => Array.from(times, (_, k) => row(X, k));
  const gainName = (k: number): string =>
    `${B.cols > 1 ? `${inputName(model, k % B.cols)} from ` : ''}${stateName(model, Math.floor(k / B.cols))}`;
  const figures = [
    historyFigure({
      id: 'gain-history',
      title: 'Gains',
      quantity: 'Gain',
      times,
      values: K.map(({ data }) => data),
      name: gainName,
      steady: steadySolution(problem)?.K.data,
      dt,
    }),
  ];
  if (x && u) {
    figures.push(
      historyFigure({
        id: 'state-history',
        title: 'States',
        quantity: 'State',
        times,
        values: rows(x),
        name: (i) => stateName(model, i),
        dt,
      }),
      historyFigure({
        id: 'input-history',
        title: 'Inputs',
        quantity: 'Input',
        times,
        values: rows(u),
        name: (j) => inputName(model, j),
        dt,
      }),
    );
  }
  const cost = given.cost === undefined ? '' : `, and the least cost is ${formatNumber(given.cost)}`;
  return {
    summary: `Over ${formatNumber(horizon)} ${dt ? 'steps' : 's'} the gain's norm is at most ${formatNumber(maximum(K.map(frobeniusNorm)))}${cost}.`,
    values: given.cost === undefined ? [] : [{ label: 'Cost', value: given.cost }],
    figures,
    tables: [
      matrixTable(
        'gain',
        `Gain at ${dt ? 'step' : 'time'} ${formatNumber(times[0])}, with a column for each input`,
        transpose(K[0]),
        'State',
        (i) => stateName(model, i),
        (j) => inputName(model, j),
      ),
    ],
  };
}

export const analysis = defineAnalysis({
  id: 'finite-horizon-lqr',
  title: 'Finite-horizon LQR',
  purpose: 'The optimal gain schedule for a manoeuvre that ends at a set time.',
  question: 'control',
  kinds: ['state-space'],
  options: {
    Q: denseMatrix().meta({ label: 'State weight Q', help: 'A matrix, its diagonal, or one number.' }),
    R: denseMatrix().meta({ label: 'Input weight R', help: 'A matrix, its diagonal, or one number.' }),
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
    const { A, dt } = standardForm(model);
    const duration = naturalDuration(eigenvalues(A), dt);
    return {
      Q: 1,
      R: 1,
      horizon: dt ? Math.ceil(duration / dt) : Number(duration.toPrecision(2)),
      x0: new Float64Array(A.rows).fill(1),
    };
  },
  run(model, options, context): Result<Schedule & Solution['fields'], Details> {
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
  present: ({ fields, details }, { model, options }) => present(fields, details!, options.horizon, model),
});
