import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import { keptWith } from '../../../base/lazy';
import { LARGE_ORDER, LIMITS } from '../../../base/limits';
import { isZero } from '../../../linalg/operations';
import type { DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { prepareStructure, reduceStructure, type ReducedStructure } from '../../../methods/reduction/second-order';
import { splitUnstable } from '../../../methods/reduction/stable-split';
import { reduceStateSpace, type ReducedModel, type ReductionOutcome } from '../../../methods/reduction/state-space';
import type { Model } from '../../../models/model';
import type { SecondOrderModel } from '../../../models/second-order';
import { defineAnalysis, type DetailedResult, type Result } from '../../analysis';
import { checkReduction } from './checks';
import { options, validate, type ReduceOptions } from './options';
import { presentReduction } from './present';
import { presentStructure } from './present-structure';
import { results } from './results';
import { checkStructure } from './structure-checks';

/** A structure too large for dense methods can only keep its modes, of which an order asks for half as many. */
function modesWanted(model: Model, { modes, order }: ReduceOptions): number | undefined {
  const isHuge = model.kind === 'second-order' && 2 * model.M.rows > LIMITS.denseOrder;
  return modes ?? (isHuge && order ? Math.ceil(order / 2) : undefined);
}

/** The run, its checks and its figures share the full structure's ordering and responses. */
const structureOf = keptWith((_: ReduceOptions, model: SecondOrderModel) => prepareStructure(model));

type Outcome = DetailedResult<ReducedModel, ReductionOutcome> | Result<ReducedStructure>;

function runOnModes(model: DynamicModel, modes: number, settings: ReduceOptions, context: Context): Outcome {
  if (model.kind !== 'second-order') {
    refuseOption('modes', 'The option "modes" is for a second-order model. Give an order instead.');
  }
  if (settings.x0) refuseOption('x0', 'An initial state is not carried over to a structure that stays second-order.');
  const { reduced, warnings } = reduceStructure(structureOf(settings, model), modes, context);
  const name = `Reduced to ${counted(reduced.modes, 'mode')}`;
  return { fields: reduced, warnings, derivedModels: [{ name, model: reduced.model }] };
}

function run(model: DynamicModel, settings: ReduceOptions, context: Context): Outcome {
  const modes = modesWanted(model, settings);
  const automatic = modes ? 'modal' : 'balanced';
  const method = settings.method === 'auto' ? automatic : settings.method;
  validate(settings, method);
  if (modes && method === 'modal') return runOnModes(model, modes, settings, context);
  const outcome = reduceStateSpace(model, { ...settings, method }, context);
  const { reduced, warnings } = outcome;
  const name = `Reduced to ${counted(reduced.order, 'state')}`;
  return { fields: reduced, warnings, derivedModels: [{ name, model: reduced.model }], details: outcome };
}

/**
 * Modes for a structure that balancing cannot take, or only slowly; otherwise half the stable
 * states, up to ten.
 */
function suggest(model: DynamicModel): Partial<ReduceOptions> {
  if (model.kind === 'second-order') {
    const { M, C, B, Cp, Cv } = model;
    const suitsBalancing = 2 * M.rows <= LARGE_ORDER && !isZero(C) && B && (Cp ?? Cv);
    if (!suitsBalancing) return { modes: Math.min(20, Math.ceil(M.rows / 2)) };
  }
  const { stable, unstablePoles } = splitUnstable(model);
  return { order: unstablePoles.length + Math.min(10, Math.ceil(stable.A.rows / 2)) };
}

export const analysis = defineAnalysis({
  id: 'reduce',
  title: 'Reduce',
  purpose: 'A smaller model with nearly the same response, and its error.',
  question: 'simplify',
  kinds: ['state-space', 'second-order', 'transfer-function'],
  keywords: [
    'balred',
    'balancmr',
    'reducespec',
    'model order reduction',
    'balanced truncation',
    'modal truncation',
    'residual vectors',
    'IRKA',
  ],
  options,
  results,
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
    {
      citation:
        'B. Moore, "Principal component analysis in linear systems: controllability, observability, and model reduction", 1981.',
      methods: ['balanced', 'balanced-dc'],
    },
    {
      citation: 'F. Wu and N. Narasimhamurthi, "A new algorithm for modal approach to reduced-order modeling", 1976.',
      methods: ['modal-iteration'],
    },
    {
      citation:
        'W. Krajewski, A. Lepschy, M. Redivo-Zaglia and U. Viaro, "A program for solving the L2 reduced-order model problem with fixed denominator degree", 1995.',
      methods: ['l2-optimal'],
    },
    {
      citation:
        'S. Gugercin, A. Antoulas and C. Beattie, "H2 model reduction for large-scale linear dynamical systems", 2008.',
      methods: ['irka'],
    },
  ],
  suggest,
  run,
  check(fields, { model, options }) {
    if (!('basis' in fields)) return checkReduction(fields, splitUnstable(model), options);
    return checkStructure(fields, structureOf(options, model as SecondOrderModel), modesWanted(model, options)!);
  },
  present(result, { model, options, context }) {
    if ('details' in result) return presentReduction(result.details, model, context.isDraft);
    return presentStructure(result.fields, structureOf(options, model as SecondOrderModel));
  },
});
