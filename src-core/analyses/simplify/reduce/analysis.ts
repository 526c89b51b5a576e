import { refuseOption } from '../../../base/errors';
import { LARGE_ORDER, LIMITS } from '../../../base/limits';
import { isZero } from '../../../linalg/operations';
import type { ComplexTensor } from '../../../linalg/types';
import { splitUnstable } from '../../../methods/reduction/stable-split';
import { reduceStateSpace } from '../../../methods/reduction/state-space';
import { reduceStructure } from '../../../methods/reduction/second-order';
import type { Model } from '../../../models/model';
import type { SecondOrderModel } from '../../../models/second-order';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { checkReduction } from './checks';
import { options, type Method, type Options } from './options';
import { presentReduction, type ReduceDetails, type ReduceFields } from './present';
import { checkStructure } from './structure-checks';
import { presentStructure } from './present-structure';

/** The methods that take each of these options. */
const TAKEN_BY = {
  maxError: ['balanced', 'balanced-dc'],
  keep: ['modal', 'modal-iteration'],
  modes: ['modal'],
  x0: ['modal', 'modal-iteration'],
  start: ['l2-optimal'],
} satisfies Partial<Record<keyof Options, Method[]>>;

function validate(settings: Options, method: Method): void {
  for (const [name, methods] of Object.entries(TAKEN_BY) as [keyof Options, Method[]][]) {
    if (settings[name] !== undefined && !methods.includes(method))
      refuseOption(name, `The option "${name}" goes with the method ${methods.join(' or ')}, not with ${method}.`);
  }
  const sizes = (['order', 'maxError', 'keep', 'modes'] as const).filter((name) => settings[name] !== undefined);
  if (sizes.length === 0)
    refuseOption('order', 'The option "order" is required, unless "maxError", "keep" or "modes" takes its place.');
  if (sizes.length > 1) refuseOption(sizes[1], `Give either "${sizes[0]}" or "${sizes[1]}", but not both.`);
}

/** A structure too large for dense methods can only keep its modes, of which an order asks for half as many. */
function modesWanted(model: Model, { modes, order }: Options): number | undefined {
  const isHuge = model.kind === 'second-order' && 2 * model.M.rows > LIMITS.denseOrder;
  return modes ?? (isHuge && order ? Math.ceil(order / 2) : undefined);
}

export const analysis = defineAnalysis({
  id: 'reduce',
  title: 'Reduce',
  purpose: 'A smaller model with nearly the same response, and its error.',
  question: 'simplify',
  kinds: ['state-space', 'second-order', 'transfer-function'],
  options,
  handles: [
    {
      gesture: 'pick-bar',
      figures: ['hankel'],
      sets: 'order',
      clears: ['maxError', 'keep', 'modes'],
      hint: 'Click a bar, or drag along the bars, to choose the order.',
    },
  ],
  help: `Poles that are unstable or on the boundary, such as rigid-body modes, are kept exactly and count in the order. The stable rest is reduced, and its true H∞ and H2 errors are measured.

- **balanced** is the one to try first. Pick the order on the Hankel chart, where the bars drop: the error is at most twice the sum of the dropped values. **balanced-dc** has the same bound and keeps the steady-state gain, but adds feedthrough.
- **modal** keeps the slowest modes, or the ones you name, with their exact frequencies and damping. **modal-iteration** picks the same poles from a Schur form, and splits them off by Wu and Narasimhamurthi's sweeps, which converge quickly when there is a wide gap after the kept modes.
- **irka** and **l2-optimal** minimise the error in the impulse response, locally. For **l2-optimal** the order is the degree of one denominator that all channels share.

A symmetric **structure** can instead keep its lowest **modes** and stay second-order. A static correction for each input makes its static response exact. This works on a large sparse finite-element model, and is the way to bring one to the dense analyses.`,
  references: [
    'B. Moore, "Principal component analysis in linear systems: controllability, observability, and model reduction", 1981.',
    'F. Wu and N. Narasimhamurthi, "A new algorithm for modal approach to reduced-order modeling", 1976.',
    'W. Krajewski, A. Lepschy, M. Redivo-Zaglia and U. Viaro, "A program for solving the L2 reduced-order model problem with fixed denominator degree", 1995.',
    'S. Gugercin, A. Antoulas and C. Beattie, "H2 model reduction for large-scale linear dynamical systems", 2008.',
  ],
  suggest(model) {
    if (
      model.kind === 'second-order' &&
      (2 * model.M.rows > LARGE_ORDER || isZero(model.C) || !model.B || !(model.Cp ?? model.Cv))
    ) {
      return { modes: Math.min(20, Math.ceil(model.M.rows / 2)) };
    }
    const { stable, unstablePoles } = splitUnstable(model);
    return { order: unstablePoles.length + Math.min(10, Math.ceil(stable.A.rows / 2)) };
  },
  run(model, settings, context): DetailedResult<ReduceFields, ReduceDetails> | ReturnType<typeof reduceStructure> {
    const modes = modesWanted(model, settings);
    const method = settings.method !== 'auto' ? settings.method : modes ? 'modal' : 'balanced';
    validate(settings, method);
    if (!modes || method !== 'modal') return reduceStateSpace(model, method, settings, context);
    if (model.kind !== 'second-order')
      refuseOption('modes', 'The option "modes" is for a second-order model. Give an order instead.');
    if (settings.x0) refuseOption('x0', 'An initial state is not carried over to a structure that stays second-order.');
    return reduceStructure(model, modes, context);
  },
  check: (fields, { model, options: settings }) =>
    'basis' in fields
      ? checkStructure(fields, model as SecondOrderModel, modesWanted(model, settings)!)
      : checkReduction(fields, splitUnstable(model), settings),
  present: ({ fields, details }, { model, context }) =>
    'basis' in fields
      ? presentStructure(fields, details as ComplexTensor | undefined, model as SecondOrderModel)
      : presentReduction(fields, details as ReduceDetails, context.isDraft),
});
