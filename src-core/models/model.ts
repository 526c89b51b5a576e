/** Reading, summarising and describing a model of any kind. Models are plain data and never change. */
import * as z from 'zod';
import { refuse, refuseModel } from '../errors';
import { describeFields, type Field } from '../values/fields';
import type { JsonObject } from '../values/json';
import { parseValue, suggestion } from '../values/parse';
import type { ModelKind, ModelOf } from './kind';
import * as declared from './kinds';

export type Model = ModelOf<(typeof declared)[keyof typeof declared]>;
export type KindName = Model['kind'];
export type ModelOfKind<Name extends KindName> = Extract<Model, { kind: Name }>;

const KINDS = Object.values(declared) as unknown as ModelKind<KindName, z.ZodRawShape>[];

function kindNamed(name: unknown): ModelKind<KindName, z.ZodRawShape> {
  const known = KINDS.map(({ kind }) => kind);
  if (typeof name !== 'string') refuseModel('kind', `The model needs a "kind". Choose from: ${known.join(', ')}.`);
  return (
    KINDS.find(({ kind }) => kind === name) ??
    refuseModel('kind', `The model kind "${name}" is unknown.${suggestion(name, known)}`)
  );
}

/** Validates a model in its JSON form, or one that is in memory already. */
export function parseModel(input: unknown): Model {
  if (typeof input !== 'object' || input === null)
    refuse('invalid-model', 'A model with a "kind" is required.', 'model');
  const { kind: name, ...given } = input as Record<string, unknown>;
  const declaration = kindNamed(name);
  const fields = parseValue(z.strictObject(declaration.fields), given, 'model');
  const complete = Object.entries(declaration.validate(fields) ?? fields).filter(([, value]) => value !== undefined);
  return { kind: declaration.kind, ...Object.fromEntries(complete) } as Model;
}

export function summarizeModel(model: Model): string {
  return kindNamed(model.kind).summarize(model);
}

export interface KindDescription {
  kind: KindName;
  title: string;
  description: string;
  fields: Field[];
  template: JsonObject;
}

export function describeKinds(): KindDescription[] {
  return KINDS.map(({ kind, title, description, fields, template }) => ({
    kind,
    title,
    description,
    fields: describeFields(fields),
    template: { kind, ...template },
  }));
}
