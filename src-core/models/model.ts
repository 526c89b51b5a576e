/** Reading, summarising and describing a model of any kind. Models are plain data and never change. */
import * as z from 'zod';
import { refuse, refuseModel } from '../base/errors';
import { suggestion } from '../base/suggestion';
import { describeFields, type Field } from '../values/fields';
import type { JsonObject } from '../values/json';
import { parseValue } from '../values/parse';
import type { ImportRoles } from './import-roles';
import { KIND_GROUPS, type ModelKind, type ModelOf } from './kind';
import { DECLARED_KINDS } from './kinds';
import type { Sketch } from './parametric/sketch';

export type Model = ModelOf<(typeof DECLARED_KINDS)[number]>;
export type KindName = Model['kind'];
export type ModelOfKind<Name extends KindName> = Extract<Model, { kind: Name }>;

export type AnyKind = ModelKind<KindName, z.ZodRawShape>;

export const KINDS = DECLARED_KINDS as unknown as readonly AnyKind[];

export function kindNamed(name: unknown): AnyKind {
  const known = KINDS.map(({ kind }) => kind);
  if (typeof name !== 'string') refuseModel('kind', `The model needs a "kind". Choose from: ${known.join(', ')}.`);
  return (
    KINDS.find(({ kind }) => kind === name) ??
    refuseModel('kind', `The model kind "${name}" is unknown.${suggestion(name, known)}`)
  );
}

const validated = new WeakSet<object>();

/**
 * Validates a model in its JSON form, or one that is in memory already. A model that came from here is given back as
 * it is, so the work that is kept with it is found again.
 */
export function parseModel(input: unknown): Model {
  if (typeof input !== 'object' || input === null)
    refuse('invalid-model', 'A model with a "kind" is required.', 'model');
  if (validated.has(input)) return input as Model;
  const { kind: name, ...given } = input as Record<string, unknown>;
  const declaration = kindNamed(name);
  const fields = parseValue(z.strictObject(declaration.fields), given, 'model');
  const complete = Object.entries(declaration.validate(fields) ?? fields).filter(([, value]) => value !== undefined);
  const model = { kind: declaration.kind, ...Object.fromEntries(complete) } as Model;
  validated.add(model);
  return model;
}

export function summarizeModel(model: Model): string {
  return kindNamed(model.kind).summarize(model);
}

export function hasDelay(model: Model): boolean {
  return kindNamed(model.kind).hasDelay?.(model) ?? false;
}

export function sketchModel(model: Model): Sketch | undefined {
  return kindNamed(model.kind).draw?.(model);
}

/** The kinds that are built from named parameters, which a sweep can vary. */
export function kindsWithParameters(): KindName[] {
  return KINDS.filter(({ fields }) => 'parameters' in fields).map(({ kind }) => kind);
}

export function parametersOf(model: Model): Record<string, number> {
  return ('parameters' in model && model.parameters) || {};
}

export interface KindDescription {
  kind: KindName;
  title: string;
  description: string;
  /** The heading under which it is offered. */
  group: string;
  fields: Field[];
  template: JsonObject;
  hasDrawing: boolean;
  importRoles?: Pick<ImportRoles, 'required' | 'optional' | 'signals'>;
}

export function describeKinds(): KindDescription[] {
  return KINDS.map(({ kind, title, description, group, fields, template, draw, importRoles: roles }) => ({
    kind,
    title,
    description,
    group: KIND_GROUPS[group],
    fields: describeFields(fields),
    template: { kind, ...template },
    hasDrawing: draw !== undefined,
    importRoles: roles && { required: roles.required, optional: roles.optional, signals: roles.signals },
  }));
}
