import { indices } from '../../../linalg/vector';
import { FIRST_ORDER_KINDS, sizesOf, type FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { connectModels, type Connected } from '../../../methods/dynamics/interconnection/connect-models';
import { prepareConnection, type Connection } from '../../../methods/dynamics/interconnection/connection';
import { describePole } from '../../../methods/dynamics/roots/describe-pole';
import { findBoundaryPole, instability, isStable, SPLIT_MARGIN } from '../../../methods/dynamics/roots/poles';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { checkConnected } from './checks';
import { options, type ConnectOptions } from './options';
import { presentConnected } from './present';
import { results, type ConnectFields } from './results';

const MODEL_NAMES = { series: 'Series connection', parallel: 'Parallel connection', feedback: 'Closed loop' };

function connectionOf(G: FirstOrderModel, { with: H, operation, sign }: ConnectOptions): Connection {
  const usualSign = operation === 'feedback' ? -1 : 1;
  return prepareConnection(G, H, operation, sign ?? usualSign);
}

/**
 * Feedback leaves a pole on the boundary where a zero cancels it, as that of a velocity does an
 * integrator. A sampled model's numbers are always rounded, so they cannot say whether the
 * cancellation is exact.
 */
function boundaryWarnings({ dynamics, poles }: Connected, dt: number): string[] {
  const isClearlyUnstable = !poles.every((pole) => instability(pole, dt) < SPLIT_MARGIN);
  const pole = isClearlyUnstable ? undefined : findBoundaryPole(dynamics.A, poles, dt);
  if (!pole) return [];
  return [
    `The loop leaves ${describePole(pole, dt)} within rounding of the unit circle, so the last digits of the models ` +
      'decide whether it decays. A zero of one model may cancel a pole of the other.',
  ];
}

function run(G: FirstOrderModel, settings: ConnectOptions): DetailedResult<ConnectFields, Connected> {
  const connection = connectionOf(G, settings);
  const { operation, dt } = connection;
  const connected = connectModels(connection);
  const { model, dynamics, poles } = connected;
  const stable = isStable(dynamics.A, poles, dt);

  const warnings = stable ? [] : ['The connected model is not stable.'];
  if (dt && operation === 'feedback' && !stable) warnings.push(...boundaryWarnings(connected, dt));
  if (model.kind === 'transfer-function' && model.num.length > model.den.length) {
    warnings.push('The connected model is improper: its gain grows without bound with the frequency.');
  }
  return {
    fields: { model, stable },
    warnings,
    derivedModels: [{ name: MODEL_NAMES[operation], model }],
    details: connected,
  };
}

/** Unit feedback from each output to the input of the same number. */
function suggest(model: FirstOrderModel): Partial<Record<keyof ConnectOptions, unknown>> {
  const { outputs, inputs } = sizesOf(model);
  const gains = indices(inputs).map((i) => indices(outputs).map((j) => [Number(i === j)]));
  const num = inputs * outputs === 1 ? [1] : gains;
  return { operation: 'feedback', with: { kind: 'transfer-function', num, den: [1] } };
}
/** Polynomials in z that are further than this from the connection's response give way to states. */

export const analysis = defineAnalysis({
  id: 'connect',
  title: 'Connect',
  purpose: 'Join two models in series, in parallel or in a feedback loop.',
  question: 'simplify',
  kinds: FIRST_ORDER_KINDS,
  keywords: ['series', 'parallel', 'feedback', 'closed loop', 'cascade', 'interconnection'],
  options,
  results,
  help: `With $H$ the other model times the sign, **series** gives $HG$, **parallel** gives $G + H$, and **feedback** gives $(I - GH)^{-1}G$. The sign is $-1$ for feedback unless you change it; in parallel, $-1$ gives the difference of two models.

Nothing is cancelled, so an unstable pole that a zero hides stays in view. Two one-channel transfer functions, improper ones such as a PID law too, give a transfer function. Anything else gives a state-space model with the states of $G$ and then those of $H$. So do sampled transfer functions whose product's coefficients could not hold the response to five digits.`,
  references: ['K. Zhou, J. Doyle and K. Glover, "Robust and Optimal Control", 1996.'],
  suggest,
  run,
  check: (fields, { model, options }) => checkConnected(fields, connectionOf(model, options)),
  present: ({ fields, details }, { model, options }) => presentConnected(fields, details, connectionOf(model, options)),
});
