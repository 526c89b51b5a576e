/** Which kinds of model can stand for which, so that an analysis takes every model that makes sense for it. */
import { refuse } from '../base/errors';
import { keptWithSettings } from '../base/lazy';
import { LABEL_FIELDS } from './labels';
import { kindNamed, KINDS, type KindName, type Model, type ModelOfKind } from './model';

const targetsOf = (kind: KindName): KindName[] => (kindNamed(kind).conversions ?? []).map(({ to }) => to as KindName);

/** The shortest chain of kinds from `from` to one of `wanted`, both ends included. */
function route(from: KindName, wanted: readonly KindName[]): KindName[] | undefined {
  const chains = [[from]];
  for (const chain of chains) {
    const last = chain[chain.length - 1];
    if (wanted.includes(last)) return chain;
    const unvisited = targetsOf(last).filter((next) => !chain.includes(next));
    chains.push(...unvisited.map((next) => [...chain, next]));
  }
}

/** The wanted kinds, and those that convert to one of them. */
export function kindsConvertingTo(wanted: readonly KindName[]): KindName[] {
  const converting = KINDS.map(({ kind }) => kind).filter((kind) => route(kind, wanted));
  return [...new Set([...wanted, ...converting])];
}

/** The coordinates of the structure that a model converts to, where they are known without building it. */
export function knownCoordinates(model: Model): number | undefined {
  return kindNamed(model.kind).countCoordinates?.(model);
}

/**
 * Refuses a model that sets a field which another form would lose.
 *
 * @param carried The fields that the other form accounts for.
 * @param form Its name in a sentence: "a state-space model".
 */
export function requireCarried(model: Model, carried: readonly string[], form: string): void {
  const isSet = (name: string): boolean => (model as Record<string, unknown>)[name] !== undefined;
  const isLost = (name: string): boolean => isSet(name) && !carried.includes(name) && !LABEL_FIELDS.includes(name);
  const lost = Object.keys(kindNamed(model.kind).fields).find(isLost);
  if (lost === undefined) return;
  refuse('unsupported-model', `This analysis needs ${form}, which cannot hold the model's "${lost}".`, `model.${lost}`);
}

/** Kept, so that the work which is kept with the converted model is found again. */
const convertOnce = keptWithSettings((model: Model, to: KindName): Model => {
  const conversion = kindNamed(model.kind).conversions!.find((other) => other.to === to)!;
  requireCarried(model, conversion.carries, `a ${to} model`);
  return conversion.convert(model) as Model;
});

export function convertModel<Name extends KindName>(model: Model, wanted: readonly Name[]): ModelOfKind<Name> {
  const chain = route(model.kind, wanted);
  if (!chain) {
    const kinds = kindsConvertingTo(wanted).join(', ');
    refuse('unsupported-model', `A ${model.kind} model will not do here. The kinds that do: ${kinds}.`, 'model.kind');
  }
  return chain.slice(1).reduce((current, to) => convertOnce(current, to), model) as ModelOfKind<Name>;
}
