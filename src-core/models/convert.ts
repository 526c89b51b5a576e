/** Which kinds of model can stand for which, so that an analysis takes every model that makes sense for it. */
import { refuse } from '../base/errors';
import type { KindName, Model, ModelOfKind } from './model';
import { fromBeam } from './parametric/beam';
import { fromParametricStates, fromParametricStructure } from './parametric/matrices';
import { fromNetwork } from './parametric/network';
import { fromRing } from './parametric/ring';
import { fromPeriodic } from './structured/periodic';
import { fromToeplitz } from './structured/toeplitz';
import { fromDissipativeHamiltonian, fromMatrix, fromSecondOrder, fromTransferFunction } from './to-state-space';

type Conversions = { [From in KindName]?: { [To in KindName]?: (model: ModelOfKind<From>) => ModelOfKind<To> } };

const CONVERSIONS: Conversions = {
  network: { 'second-order': fromNetwork },
  beam: { 'second-order': fromBeam },
  ring: { 'second-order': fromRing },
  toeplitz: { 'second-order': fromToeplitz },
  periodic: { 'second-order': fromPeriodic },
  'parametric-second-order': { 'second-order': fromParametricStructure },
  'parametric-state-space': { 'state-space': fromParametricStates },
  'transfer-function': { 'state-space': fromTransferFunction },
  'second-order': { 'state-space': fromSecondOrder },
  'dissipative-hamiltonian': { 'state-space': fromDissipativeHamiltonian },
  matrix: { 'state-space': fromMatrix },
};

/** The shortest chain of kinds from `from` to one of `wanted`, both ends included. */
function route(from: KindName, wanted: readonly KindName[]): KindName[] | undefined {
  const chains = [[from]];
  for (const chain of chains) {
    const last = chain[chain.length - 1];
    if (wanted.includes(last)) return chain;
    for (const next of Object.keys(CONVERSIONS[last] ?? {}) as KindName[])
      if (!chain.includes(next)) chains.push([...chain, next]);
  }
}

/** The wanted kinds, and those that convert to one of them. */
export function kindsConvertingTo(wanted: readonly KindName[]): KindName[] {
  return [...new Set([...wanted, ...(Object.keys(CONVERSIONS) as KindName[]).filter((kind) => route(kind, wanted))])];
}

/** The coordinates of the structure that a model converts to, where they are known without building it. */
export function knownCoordinates(model: Model): number | undefined {
  if (model.kind === 'toeplitz' || model.kind === 'periodic') return model.size;
  return model.kind === 'ring' ? model.cells : model.kind === 'second-order' ? model.M.rows : undefined;
}

export function convertModel<Name extends KindName>(model: Model, wanted: readonly Name[]): ModelOfKind<Name> {
  const chain = route(model.kind, wanted);
  if (!chain) {
    const kinds = kindsConvertingTo(wanted).join(', ');
    refuse('unsupported-model', `A ${model.kind} model will not do here. The kinds that do: ${kinds}.`, 'model.kind');
  }
  const step = (current: Model, to: KindName): Model =>
    (CONVERSIONS[current.kind]?.[to] as (from: Model) => Model)(current);
  return chain.slice(1).reduce(step, model) as ModelOfKind<Name>;
}
