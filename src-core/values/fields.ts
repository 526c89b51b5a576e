/** A schema as plain data, from which forms, the command line's help and the reference pages are made. */
import * as z from 'zod';
import { toJson, type Json } from './json';

/** Controls for values that have their own syntax. */
export type ValueControl =
  | 'matrix'
  | 'vector'
  | 'interval'
  | 'complex-list'
  | 'poles'
  /** Coefficients, highest power first; or rows of such lists. */
  | 'polynomials'
  /** Text such as `x^2 + sin(y)`; a number may stand for one. */
  | 'formula'
  /** A list of numbers, or a formula that makes one. */
  | 'vector-or-formula'
  /** Rows of formulas. */
  | 'formula-matrix'
  /** The name of one of the model's parameters. */
  | 'parameter'
  /** Another analysis of the same model, with its options. */
  | 'study'
  /** Another model, which a form offers from the project. */
  | 'model';

export interface FieldMeta {
  label?: string;
  help?: string;
  /** `rad/s` marks a frequency, which the window may show and take in Hz. */
  unit?: string;
  /** Folded away until the user asks. */
  advanced?: boolean;
  /** A line on each value of an enumeration. */
  choices?: Record<string, string>;
  /** The field matters only while each named sibling has one of the listed values. */
  when?: Record<string, readonly Json[]>;
  control?: ValueControl;
  /** The kinds that a `model` control offers. */
  kinds?: readonly string[];
}

export interface Field extends Omit<FieldMeta, 'control'> {
  name: string;
  label: string;
  control: ValueControl | 'number' | 'integer' | 'boolean' | 'text' | 'choice' | 'group' | 'list' | 'dictionary';
  required: boolean;
  default?: Json;
  /** The members of a `group`. */
  fields?: Field[];
  /** An entry of a `list` or `dictionary`. */
  item?: Field;
}

function controlOf(
  name: string,
  schema: z.ZodType,
  meta: FieldMeta,
): Pick<Field, 'control' | 'choices' | 'fields' | 'item'> {
  if (meta.control) return { control: meta.control };
  if (schema instanceof z.ZodNumber) return { control: schema.format?.includes('int') ? 'integer' : 'number' };
  if (schema instanceof z.ZodBoolean) return { control: 'boolean' };
  if (schema instanceof z.ZodString) return { control: 'text' };
  if (schema instanceof z.ZodEnum) {
    return {
      control: 'choice',
      choices: Object.fromEntries(schema.options.map((value) => [value, meta.choices?.[value] ?? ''])),
    };
  }
  if (schema instanceof z.ZodObject) return { control: 'group', fields: describeFields(schema.shape) };
  if (schema instanceof z.ZodArray) return { control: 'list', item: describeField(name, schema.element as z.ZodType) };
  if (schema instanceof z.ZodRecord)
    return { control: 'dictionary', item: describeField(name, schema.valueType as z.ZodType) };
  throw new Error(`No form can show the field ${name}: give its schema a control`);
}

function describeField(name: string, outer: z.ZodType): Field {
  let schema = outer;
  let meta: FieldMeta = { ...schema.meta() };
  let required = true;
  let fallback: Json | undefined;
  for (;;) {
    if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) fallback ??= toJson(schema.def.defaultValue);
    if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
      required = false;
      schema = schema.unwrap() as z.ZodType;
    } else if (schema instanceof z.ZodPipe) schema = schema.in as z.ZodType;
    else break;
    meta = { ...schema.meta(), ...meta };
  }
  return { ...meta, name, label: meta.label ?? name, required, default: fallback, ...controlOf(name, schema, meta) };
}

export function describeFields(shape: z.ZodRawShape): Field[] {
  return Object.entries(shape).map(([name, schema]) => describeField(name, schema as z.ZodType));
}
