/** Each way of sampling a model, and the choice between polynomials and states for the result. */
import { checkSampled } from '../../../analyses/simplify/discretize/checks';
import { refuseOption } from '../../../base/errors';
import { allFinite } from '../../../linalg/vector';
import { signalLabelsOf } from '../../../models/labels';
import { scaleStates, toModel, type System } from '../../../models/system';
import { fractions, type Fraction } from '../../../models/transfer-function';
import { polynomialFromRoots } from '../../../numerics/polynomial';
import type { FirstOrderModel } from '../dynamic-model';
import { realizeFactored } from '../realization/sections';
import { gainOf } from '../roots/factored';
import { toSampled } from './bilinear';
import { toFraction, tustinFraction } from './fraction';
import { holdEquivalent } from './hold';
import { matchRoots } from './matched';
import type { Job } from './sampling';

function sampledSystem({ system, method, dt, warp, factored }: Job): System {
  if (method === 'matched') return realizeFactored(matchRoots(factored(), dt), dt);
  return method === 'tustin' ? toSampled(system, dt, warp) : holdEquivalent(system, dt, method === 'foh');
}

/** For `matched` and for a one-channel transfer function. */
function sampledFraction({ model, method, dt, warp, factored }: Job, sampled: System): Fraction | undefined {
  if (method === 'matched') {
    const form = matchRoots(factored(), dt);
    return { num: polynomialFromRoots(form.zeros, gainOf(form)), den: polynomialFromRoots(form.poles) };
  }
  if (model.kind !== 'transfer-function' || sampled.D.data.length !== 1) return undefined;
  return method === 'tustin' ? tustinFraction(fractions(model)[0][0], warp) : toFraction(sampled);
}

/** Polynomials where they are expected and keep the response; they cannot at a high order or a short sample time. */
export function discretize(job: Job): { model: FirstOrderModel; polynomialsFailed: boolean } {
  const { model, system, method, dt } = job;
  const sampled = sampledSystem(job);
  if (![sampled.A, sampled.B, sampled.C].every(({ data }) => allFinite(data)))
    refuseOption('dt', 'The sampled model overflows: the sample time is far too long for this model.');
  const fraction = sampledFraction(job, sampled);
  if (fraction && allFinite([...fraction.num, ...fraction.den])) {
    const candidate: FirstOrderModel = { kind: 'transfer-function', ...fraction, dt, ...signalLabelsOf(model) };
    const isFaithful = checkSampled(job, candidate).every(({ verdict }) => verdict === 'pass');
    if (isFaithful) return { model: candidate, polynomialsFailed: false };
  }
  const inverses = system.scales.map((scale) => 1 / scale);
  const inOwnStates = method === 'matched' ? sampled : scaleStates(sampled, inverses);
  return { model: toModel(inOwnStates, model), polynomialsFailed: fraction !== undefined };
}
