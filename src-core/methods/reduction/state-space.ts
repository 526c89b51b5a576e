/** Reduces a model in dense standard form: splits off what is not stable, runs the method on the rest, and measures. */
import type { DetailedResult } from '../../analyses/analysis';
import type { Method, Options } from '../../analyses/simplify/reduce/options';
import type { ReduceDetails, ReduceFields } from '../../analyses/simplify/reduce/present';
import type { Context } from '../../base/context';
import { refuse, refuseOption } from '../../base/errors';
import { counted, formatNumber } from '../../base/format';
import { fromColumns, stack } from '../../linalg/matrix';
import { transposeTimes } from '../../linalg/product';
import { EPSILON } from '../../linalg/types';
import { minimum } from '../../linalg/vector';
import type { SignalLabels } from '../../models/labels';
import type { Model } from '../../models/model';
import { requireSignals, toModel } from '../../models/system';
import { requireStateLength } from '../../values/list-lengths';
import { parallel } from '../dynamics/interconnection/interconnect';
import { balanceGramians } from '../dynamics/norms/balancing';
import { preciseForm } from '../dynamics/realization/precise-form';
import { instability } from '../dynamics/roots/poles';
import { balancedReduction, orderForError } from './balanced';
import { reductionErrors } from './errors';
import { irka } from './irka';
import { l2Optimal } from './l2-optimal';
import { modalReduction, namedPoles, slowestPoles } from './modal';
import { modalIteration } from './modal-iteration';
import type { Reduction } from './reduction';
import { splitUnstable, type Parts } from './stable-split';

function reduceStablePart(parts: Parts, method: Method, options: Options, context: Context): Reduction {
  const { stable, schur } = parts;
  const wanted = (options.order ?? 0) - parts.unstablePoles.length;
  if (method === 'l2-optimal') return l2Optimal(stable, schur, wanted, options, context);
  if (method === 'irka') return irka(stable, schur, wanted, options, context);
  if (method === 'balanced' || method === 'balanced-dc') {
    const balancing = balanceGramians(stable, schur);
    return balancedReduction(
      stable,
      balancing,
      options.maxError ? orderForError(balancing, options.maxError) : wanted,
      method === 'balanced-dc',
    );
  }
  const chosen = options.keep ? namedPoles(parts, options.keep) : slowestPoles(schur.values, wanted, stable.dt);
  if (method === 'modal') return modalReduction(parts, chosen);
  return modalIteration(parts, chosen, options.keep ? 'exact' : options.accelerate ? 'mean' : 'none', context);
}

function orderWarnings(method: Method, asked: number | undefined, order: number, unstable: number): string[] {
  const warnings =
    unstable > 0
      ? [
          `The model has ${counted(unstable, 'pole')} that ${unstable > 1 ? 'are' : 'is'} unstable or on the boundary. Those are kept exactly, and the errors concern the stable rest.`,
        ]
      : [];
  if (asked === undefined || asked === order) return warnings;
  const reason =
    method === 'l2-optimal'
      ? 'a common denominator needs its states once for each input or output'
      : order > asked
        ? 'a pair, or poles of equal modulus, are kept together'
        : 'the other states add nothing to the response';
  return [...warnings, `The reduced model has ${counted(order, 'state')} instead of ${asked}: ${reason}.`];
}

/** A pole next to the unit circle has few digits of its distance from it, in the full model and in the reduced one. */
function samplingWarnings({ stable: { dt }, schur, gain, noise }: Parts, hinfError: number): string[] {
  if (!dt) return [];
  const gap = minimum(schur.values.map((pole) => -instability(pole, dt)));
  const rounding = (EPSILON / gap) * gain();
  if (rounding <= Math.max(noise(), 0.01 * hinfError)) return [];
  return [
    `A pole lies only ${formatNumber(gap, 2)} inside the unit circle, so rounding it moves the response by up to ${formatNumber(rounding, 2)}. The stated errors are uncertain by that much. Reduce the continuous model, or sample more slowly.`,
  ];
}

export function reduceStateSpace(
  model: Model & SignalLabels,
  method: Method,
  options: Options,
  context: Context,
): DetailedResult<ReduceFields, ReduceDetails> {
  const full = preciseForm(model).system;
  const n = full.A.rows;
  const { order: asked, x0 } = options;
  requireSignals(full.C.rows, full.B.cols);
  if (full.dt && ['modal-iteration', 'l2-optimal', 'irka'].includes(method)) {
    refuse(
      'unsupported-model',
      `The method ${method} works in continuous time only. Use balanced or modal for a sampled model.`,
      'options.method',
    );
  }
  if (asked !== undefined && asked > n)
    refuseOption('order', `The order ${asked} exceeds the model's ${counted(n, 'state')}.`);
  requireStateLength('x0', x0, n);

  context.progress(0, 'Finding the poles');
  const parts = splitUnstable(model);
  const unstableOrder = parts.unstablePoles.length;
  if (asked !== undefined && asked < unstableOrder) {
    refuseOption(
      'order',
      `The order ${asked} is below the model's ${counted(unstableOrder, 'unstable or undamped pole')}, all of which must be kept. A structure without damping is reduced by its number of modes instead.`,
    );
  }
  context.progress(0.2, 'Reducing');
  const reduction = reduceStablePart(parts, method, options, context);
  context.progress(0.6, 'Measuring the error');
  const errors = reductionErrors(parts.stable, parts.schur, reduction.system, parts.noise());
  const reduced = toModel(parallel(parts.unstable, reduction.system), model);
  const order = reduced.A.rows;
  const start = x0 && parts.statesOf(fromColumns([x0]));
  const warnings = [...orderWarnings(method, asked, order, unstableOrder), ...(reduction.warnings ?? [])];
  warnings.push(...samplingWarnings(parts, errors.hinfError));
  if (errors.hinfError === Infinity) warnings.push('The reduced model has become unstable. Choose another order.');
  return {
    fields: {
      method,
      model: reduced,
      order,
      unstableOrder,
      hinfError: errors.hinfError,
      hinfFrequency: errors.frequency,
      h2Error: errors.h2Error,
      ...reduction.fields,
      x0: start && stack(start.unstable, transposeTimes(reduction.W!, start.stable)).data,
    },
    warnings,
    derivedModels: [{ name: `Reduced to ${counted(order, 'state')}`, model: reduced }],
    details: {
      full: toModel(full, model),
      fullPoles: [...parts.unstablePoles, ...parts.schur.values],
      reducedPoles: [...parts.unstablePoles, ...errors.poles],
      changes: reduction.changes,
    },
  };
}
