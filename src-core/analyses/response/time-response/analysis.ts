import * as z from 'zod';
import { refuse, refuseOption } from '../../../errors';
import { formatNumber } from '../../../figures/format';
import { LIMITS, requireDenseEntries } from '../../../limits';
import { eigenvalues } from '../../../linalg/eigen';
import { matrixOf, transpose } from '../../../linalg/matrix';
import { sizeText, type Matrix, type Tensor } from '../../../linalg/types';
import { allFinite, maximum } from '../../../linalg/vector';
import { balanceSystem, requireInputs, requireOutputs, standardForm, type System } from '../../../models/system';
import { isStable } from '../../../numerics/poles';
import { drawCurve, impulseMotion, MOST_CURVE_POINTS, naturalDuration, stepMotion } from '../../../numerics/time/curve';
import { stepInfo, type StepInfo } from '../../../numerics/time/step-info';
import { denseMatrix, vector } from '../../../values/schemas';
import { defineAnalysis, type Result } from '../../analysis';
import { requireStateLength } from '../../shared/list-options';
import { checkDriven, checkMotion } from './checks';
import { presentTime } from './present';
import { simulate, simulateInput } from '../../../numerics/time/simulate';

export type Signal = 'step' | 'impulse' | 'initial' | 'input';

export interface TimeFields {
  times: Float64Array;
  outputs: Tensor;
  stepInfo?: (StepInfo | null)[][];
}

function validateTimes(times: Float64Array, dt?: number): void {
  if (times.length > LIMITS.gridPoints)
    refuseOption('times', `There are too many times: ${times.length}, where the limit is ${LIMITS.gridPoints}.`);
  if (times[0] !== 0) refuseOption('times', 'The times must start at 0.');
  const fall = times.findIndex((time, k) => k > 0 && time <= times[k - 1]);
  if (fall >= 0)
    refuseOption('times', `The times must rise, but entry ${fall + 1} is ${times[fall]} after ${times[fall - 1]}.`);
  const stray = dt ? times.findIndex((time, k) => Math.abs(time - k * dt) > 1e-6 * dt) : -1;
  if (stray >= 0)
    refuseOption(
      'times',
      `A sampled model's times must be 0, dt, 2 dt, ... with the sample time dt = ${dt}, but entry ${stray + 1} is ${times[stray]}.`,
    );
}

function inputTable(input: Matrix | undefined, times: Float64Array, { B }: System): Matrix {
  if (!input) refuseOption('input', 'The signal "input" needs the option "input", with a row for each time.');
  if (input.rows === times.length && input.cols === B.cols) return input;
  if (B.cols === 1 && input.rows === 1 && input.cols === times.length) return transpose(input);
  refuseOption(
    'input',
    `The input has the wrong size: it is ${sizeText(input)}, but must be ${times.length} × ${B.cols}, a row for each time and a column for each input.`,
  );
}

export const analysis = defineAnalysis({
  id: 'time-response',
  title: 'Time response',
  purpose: 'The response to a step, an impulse, an initial state or your own input.',
  question: 'behaviour',
  kinds: ['state-space'],
  options: {
    signal: z
      .enum(['step', 'impulse', 'initial', 'input'])
      .default('step')
      .meta({
        label: 'Signal',
        help: 'What excites the model.',
        choices: {
          step: 'A unit step on each input in turn.',
          impulse: 'A unit impulse on each input in turn.',
          initial: 'No input, from an initial state.',
          input: 'A table of input values.',
        },
      }),
    times: vector()
      .optional()
      .meta({ label: 'Times', unit: 's', help: 'Rising from 0. Leave empty to follow the response until it settles.' }),
    initialState: vector()
      .optional()
      .meta({
        label: 'Initial state',
        help: 'A value for each state; for a structure, the displacements and then the velocities.',
        when: { signal: ['initial', 'input'] },
      }),
    input: denseMatrix()
      .optional()
      .meta({ label: 'Input', help: 'A row for each time and a column for each input.', when: { signal: ['input'] } }),
    hold: z
      .enum(['linear', 'zero'])
      .default('linear')
      .meta({
        label: 'Between samples',
        help: 'How the input runs between its samples.',
        choices: { linear: 'Joined by straight lines.', zero: 'Held constant.' },
        when: { signal: ['input'] },
      }),
    settlingBand: z
      .number()
      .positive()
      .lt(1)
      .default(0.02)
      .meta({ label: 'Settling band', help: 'As a share of the final value.', when: { signal: ['step'] } }),
  },
  help: `The state advances exactly, by the matrix exponential, so there is no step size to choose and a stiff model costs little more than any other. Automatic times draw the curve within 1 % of its span.

The step figures are found on the true response, whatever times you ask for. With $r = y / y_\\infty$: the rise time runs from $r = 0.1$ to $r = 0.9$; the response has settled once $r$ stays within the band around 1; overshoot is $\\max r - 1$, and undershoot is how far $r$ goes below 0. They exist only for a stable model whose final value is not 0.

A continuous impulse response leaves out the impulse that $D$ passes straight through. A sampled one is the response to a pulse of height 1.`,
  references: ['N. Higham, "The scaling and squaring method for the matrix exponential revisited", 2005.'],
  run(
    model,
    { signal, times: given, initialState, input, hold, settlingBand },
    { progress },
  ): Result<TimeFields, { settles: boolean }> {
    const system = balanceSystem(standardForm(model));
    const { A, B, C, dt, scales } = system;
    const free = signal === 'step' || signal === 'impulse';
    requireOutputs(system);
    if (signal !== 'initial') requireInputs(system);
    if (given) validateTimes(given, dt);
    requireDenseEntries('The response', given?.length ?? MOST_CURVE_POINTS, C.rows, free ? B.cols : 1);
    if (initialState && free)
      refuseOption(
        'initialState',
        `A ${signal} response starts from rest. An initial state goes with the signals "initial" and "input".`,
      );
    if (input && signal !== 'input') refuseOption('input', 'The option "input" goes with the signal "input".');
    requireStateLength('initialState', initialState, A.rows);

    const start = matrixOf(A.rows, 1, (i) => (initialState?.[i] ?? 0) / scales[i]);
    const poles = eigenvalues(A);
    const stable = isStable(A, poles, dt);
    const warnings = stable ? [] : ['The model is not stable, so its response does not settle.'];
    if (signal === 'impulse' && !dt && system.D.data.some((value) => value !== 0))
      warnings.push('The impulse that D passes straight through at time 0 is left out.');
    const finish = (times: Float64Array, outputs: Tensor): Pick<TimeFields, 'times' | 'outputs'> => {
      if (times.length === 0 || !allFinite(outputs.data))
        refuse('overflow', 'The response overflows: the model is unstable, and the time is too long.', 'options.times');
      return { times, outputs: free ? outputs : { ...outputs, shape: outputs.shape.slice(0, 2) } };
    };
    if (signal === 'input') {
      if (!given) refuseOption('times', 'The signal "input" needs the option "times".');
      const table = inputTable(input, given, system);
      const fields = finish(given, simulateInput(system, given, table, hold, start, progress));
      return {
        fields,
        checks: [checkDriven(system, given, table, hold, start, fields.outputs)],
        warnings,
        details: { settles: stable },
      };
    }
    const steps =
      signal !== 'step'
        ? undefined
        : stable
          ? stepInfo(system, poles, settlingBand)
          : { info: Array.from({ length: C.rows }, () => new Array<null>(B.cols).fill(null)), settled: true };
    if (steps && !steps.settled)
      warnings.push('The model is so lightly damped that its step figures could not be found.');
    const motion =
      signal === 'initial'
        ? { F: A, H: C, X: start, poles, dt }
        : (signal === 'step' ? stepMotion : impulseMotion)(system, poles);
    const settling = maximum(steps?.info.flat().map((info) => info?.settlingTime ?? 0) ?? []);
    const end = settling > 0 ? Math.max(1.5 * settling, 5 * (dt ?? 0)) : naturalDuration(poles, dt);
    const curve = given
      ? { times: given, outputs: simulate(motion, given, progress), complete: true }
      : drawCurve(motion, end);
    const fields = { ...finish(curve.times, curve.outputs), stepInfo: steps?.info };
    if (!curve.complete) {
      warnings.push(
        `The curve stops at ${formatNumber(maximum(curve.times))} s instead of ${formatNumber(end)} s, because it would need too many points. Give times of your own to see more.`,
      );
    }
    return {
      fields,
      checks: [checkMotion(motion, fields.times, fields.outputs)],
      warnings,
      details: { settles: stable && steps?.settled !== false },
    };
  },
  present: ({ fields, details }, { model, options }) => presentTime(fields, details!.settles, options.signal, model),
});
