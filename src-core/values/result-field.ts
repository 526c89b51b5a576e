/**
 * The fields of a result, each declared with its form, meaning and unit. A declaration is plain data. The type that an
 * analysis must return, `describe`, the manual's tables and the library's types all come from it.
 *
 * Import it as `field`: `peakFrequency: field.number('Where the gain is largest.', 'rad/s')`.
 */
import type { AnyMatrix, Complex, ComplexMatrix, ComplexTensor, Matrix, RealMatrix, Tensor } from '../linalg/types';

/** The forms that hold no further declarations. `docs/models.md` gives the JSON of each. */
export type SimpleForm =
  | 'number'
  | 'integer'
  | 'boolean'
  | 'text'
  | 'vector'
  | 'complex-list'
  | 'matrix'
  | 'complex-matrix'
  | 'real-matrix'
  | 'any-matrix'
  | 'model';

export type Form =
  | { form: SimpleForm }
  | { form: 'choice'; choices: readonly string[] }
  | { form: 'tensor' | 'complex-tensor'; axes: readonly string[] }
  | { form: 'list'; item: ResultField }
  | { form: 'record'; fields: ResultFields }
  | { form: 'either'; alternatives: readonly ResultField[] };

/** `Value` is its type in memory. */
export type ResultField<Value = unknown> = Form & {
  /** Whole sentences. For a field that may be absent or null, they say when. */
  meaning: string;
  /** None for a pure number, or for one in the model's own units. */
  unit?: string;
  optional?: true;
  nullable?: true;
  /** Never set: it only carries the type. */
  inMemory?: [Value];
};

export type ResultFields = Record<string, ResultField>;

type ValueOf<Field extends ResultField> = NonNullable<Field['inMemory']>[0];

type OptionalNames<Fields extends ResultFields> = {
  [Name in keyof Fields]: undefined extends ValueOf<Fields[Name]> ? Name : never;
}[keyof Fields];

/** The record that the declarations describe. */
export type FieldsOf<Fields extends ResultFields> = {
  [Name in Exclude<keyof Fields, OptionalNames<Fields>>]: ValueOf<Fields[Name]>;
} & {
  [Name in OptionalNames<Fields>]?: ValueOf<Fields[Name]>;
};

type Declare<Value> = (meaning: string, unit?: string) => ResultField<Value>;

function simple<Value>(form: SimpleForm): Declare<Value> {
  return (meaning, unit) => ({ form, meaning, unit });
}

/** It may be infinite. */
export const number = simple<number>('number');
/** A count or an index. */
export const integer = simple<number>('integer');
export const boolean = simple<boolean>('boolean');
export const text = simple<string>('text');
/** Real numbers in a typed array. For a `number[]`, use `list(number(…))`. */
export const vector = simple<Float64Array>('vector');
export const complexList = simple<Complex[]>('complex-list');
/** Real and dense. */
export const matrix = simple<Matrix>('matrix');
export const complexMatrix = simple<ComplexMatrix>('complex-matrix');
/** The same JSON as `complexMatrix`, from a list for each row. */
export const complexRows = simple<Complex[][]>('complex-matrix');
/** Real; dense or sparse. */
export const realMatrix = simple<RealMatrix>('real-matrix');
/** Real or complex; dense or sparse. */
export const anyMatrix = simple<AnyMatrix>('any-matrix');

/** A model that another study can take. Name its type: `model<StateSpaceModel>(…)`. */
export function model<Model extends { kind: string }>(meaning: string): ResultField<Model> {
  return { form: 'model', meaning };
}

export function choice<const Choice extends string>(meaning: string, choices: readonly Choice[]): ResultField<Choice> {
  return { form: 'choice', meaning, choices };
}

/** @param axes What each index counts, from the outermost: `['time', 'output', 'input']`. */
export function tensor(meaning: string, axes: readonly string[], unit?: string): ResultField<Tensor> {
  return { form: 'tensor', meaning, axes, unit };
}

export function complexTensor(meaning: string, axes: readonly string[], unit?: string): ResultField<ComplexTensor> {
  return { form: 'complex-tensor', meaning, axes, unit };
}

/** A list has the meaning and the unit that its item is declared with, so word that for the whole list. */
export function list<Item>(item: ResultField<Item>): ResultField<Item[]> {
  return { form: 'list', meaning: item.meaning, unit: item.unit, item };
}

export function record<Fields extends ResultFields>(meaning: string, fields: Fields): ResultField<FieldsOf<Fields>> {
  return { form: 'record', meaning, fields };
}

/** One of two forms. Each meaning says when it applies. */
export function either<First, Second>(
  first: ResultField<First>,
  second: ResultField<Second>,
): ResultField<First | Second> {
  const meaning = first.meaning === second.meaning ? first.meaning : `${first.meaning} ${second.meaning}`;
  return { form: 'either', meaning, unit: first.unit, alternatives: [first, second] };
}

export function optional<Value>(field: ResultField<Value>): ResultField<Value | undefined> {
  return { ...field, optional: true };
}

export function nullable<Value>(field: ResultField<Value>): ResultField<Value | null> {
  return { ...field, nullable: true };
}
