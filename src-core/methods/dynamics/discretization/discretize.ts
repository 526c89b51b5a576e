/**
 * Samples a continuous model. A transfer function with one channel stays one, and matched roots
 * give one, unless its coefficients would lose the response, as they do at a high order or a short
 * sample time. Any other result is a state-space model. Refuses if the result overflows. O(n³).
 */
import { refuseOption } from '../../../base/errors';
import { allFinite } from '../../../linalg/vector';
import { signalLabelsOf } from '../../../models/labels';
import { scaleStates, toModel, type System } from '../../../models/system';
import { fractions, type Fraction, type TransferFunctionModel } from '../../../models/transfer-function';
import { polynomialFromRoots } from '../../../numerics/polynomial';
import type { FirstOrderModel } from '../dynamic-model';
import { balancedForm } from '../realization/balanced-form';
import { realizeFactored } from '../realization/sections';
import { gainOf } from '../roots/factored';
import { factorChannel } from '../roots/system-zeros';
import { toSampled } from './bilinear';
import { toFraction, tustinFraction } from './fraction';
import { holdEquivalent } from './hold';
import { matchRoots } from './matched';
import { holdOf, type Sampling } from './sampling';
import { isFaithful } from './sampling-errors';

export interface Discretized {
  model: FirstOrderModel;
  /** A transfer function was due, but had to give way to states. */
  polynomialsFailed: boolean;
}

function sampledSystem({ model, method, dt, warp }: Sampling): System {
  if (method === 'matched') return realizeFactored(matchRoots(factorChannel(model), dt), dt);
  if (method === 'tustin') return toSampled(balancedForm(model), dt, warp);
  return holdEquivalent(balancedForm(model), dt, holdOf(method));
}

/** Undefined where no transfer function is due. */
function sampledFraction({ model, method, dt, warp }: Sampling, sampled: System): Fraction | undefined {
  if (method === 'matched') {
    const form = matchRoots(factorChannel(model), dt);
    return { num: polynomialFromRoots(form.zeros, gainOf(form)), den: polynomialFromRoots(form.poles) };
  }
  if (model.kind !== 'transfer-function' || sampled.D.data.length !== 1) return undefined;
  return method === 'tustin' ? tustinFraction(fractions(model)[0][0], warp) : toFraction(sampled);
}

export function discretize(sampling: Sampling): Discretized {
  const { model, method, dt } = sampling;
  const sampled = sampledSystem(sampling);
  if (![sampled.A, sampled.B, sampled.C].every(({ data }) => allFinite(data))) {
    refuseOption('dt', 'The sampled model overflows: the sample time is far too long for this model.');
  }

  const fraction = sampledFraction(sampling, sampled);
  if (fraction && allFinite([...fraction.num, ...fraction.den])) {
    const candidate: TransferFunctionModel = { kind: 'transfer-function', ...fraction, dt, ...signalLabelsOf(model) };
    if (isFaithful(sampling, candidate)) return { model: candidate, polynomialsFailed: false };
  }

  const unbalancing = balancedForm(model).scales.map((scale) => 1 / scale);
  const inOwnStates = method === 'matched' ? sampled : scaleStates(sampled, unbalancing);
  return { model: toModel(inOwnStates, model), polynomialsFailed: fraction !== undefined };
}
