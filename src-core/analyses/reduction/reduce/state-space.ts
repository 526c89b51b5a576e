/** Reduces a model in dense standard form: splits off what is not stable, runs the method on the rest, and measures. */
import { refuse, refuseOption } from '../../../errors';
import { counted } from '../../../figures/format';
import { fromColumns, stack } from '../../../linalg/matrix';
import { transposeTimes } from '../../../linalg/product';
import { maximum } from '../../../linalg/vector';
import type { Model } from '../../../models/model';
import type { SignalLabels } from '../../../models/labels';
import { requireSignals, standardForm, toModel } from '../../../models/system';
import { balanceGramians } from '../../../numerics/balancing';
import { hessenbergEvaluator } from '../../../numerics/frequency/evaluator';
import { parallel } from '../../../numerics/interconnect';
import { gainsAt } from '../../../numerics/level-sets';
import { naturalFrequency } from '../../../numerics/poles';
import type { Context, Result } from '../../analysis';
import { requireStateLength } from '../../shared/list-options';
import { balancedReduction, orderForError } from './balanced';
import { checkReduction } from './checks';
import { reductionErrors } from './errors';
import { irka } from './irka';
import { l2Optimal } from './l2-optimal';
import { modalReduction, namedPoles, slowestPoles } from './modal';
import { modalIteration } from './modal-iteration';
import type { Method, Options } from './options';
import { splitUnstable, type Parts } from './parts';
import type { ReduceDetails, ReduceFields } from './present';
import type { Reduction } from './reduction';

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

/** Rounding alone leaves an error of about this share of the model's gain. */
const NOISE = 1e-11;

/** Within a small factor of the H∞ norm, which is all that a level of noise needs. */
function typicalGain({ stable, schur }: Parts): number {
  const frequencies = schur.values
    .filter(({ im }) => im >= 0)
    .map((pole) => Math.min(naturalFrequency(pole, stable.dt), stable.dt ? Math.PI / stable.dt : Infinity));
  return maximum(gainsAt(hessenbergEvaluator(stable), [0, ...frequencies], stable.dt));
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

export function reduceStateSpace(
  model: Model & SignalLabels,
  method: Method,
  options: Options,
  context: Context,
): Result<ReduceFields, ReduceDetails> {
  const full = standardForm(model);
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
  const parts = splitUnstable(full);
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
  const noise = NOISE * typicalGain(parts);
  const errors = reductionErrors(parts.stable, parts.schur, reduction.system, noise);
  const reduced = toModel(parallel(parts.unstable, reduction.system), model);
  const order = reduced.A.rows;
  const start = x0 && parts.statesOf(fromColumns([x0]));
  const warnings = [...orderWarnings(method, asked, order, unstableOrder), ...(reduction.warnings ?? [])];
  if (errors.hinfError === Infinity) warnings.push('The reduced model has become unstable. Choose another order.');
  return {
    fields: {
      method,
      model: reduced,
      order,
      unstableOrder,
      hinfError: errors.hinfError,
      h2Error: errors.h2Error,
      ...reduction.fields,
      x0: start && stack(start.unstable, transposeTimes(reduction.W!, start.stable)).data,
    },
    checks: checkReduction(method, parts, reduction, errors, noise),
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
