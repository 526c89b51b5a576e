import type * as z from 'zod';
import { refuse, refuseModel } from '../base/errors';
import { isZero } from '../linalg/operations';
import { imaginaryPart, realPart } from '../linalg/sparse/matrix';
import { sizeText, type AnyMatrix, type RealMatrix } from '../linalg/types';
import type { JsonObject } from '../values/json';
import { firstRepeat } from '../values/names';
import type { ImportRoles } from './import-roles';
import type { Sketch } from './parametric/sketch';

/** The headings under which a new model is offered, in their order on the screen. */
export const KIND_GROUPS = {
  matrices: 'From matrices or coefficients',
  built: 'Built from named parameters',
  measured: 'From a test',
  special: 'Special forms',
} as const;

/** How a model stands for one of another kind, so that it suits that kind's analyses. */
export interface Conversion<Shape extends z.ZodRawShape> {
  to: string;
  /**
   * The fields that the new model accounts for, names and units aside. A model that sets any other is refused, so a
   * field that the kind gains later, such as a delay, cannot vanish here.
   */
  carries: readonly (keyof Shape & string)[];
  convert(fields: Fields<Shape>): { kind: string };
}

/** One kind of model, declared once: its validation, editor, summary, conversions and import all come from here. */
export interface ModelKind<Name extends string, Shape extends z.ZodRawShape> {
  kind: Name;
  title: string;
  /** One line; for a dynamic model, its equations. */
  description: string;
  group: keyof typeof KIND_GROUPS;
  fields: Shape;
  /** A small valid model, from which a new one starts. */
  template: JsonObject;
  /** Checks the fields against each other, refusing by `refuseModel`. It may complete them. */
  validate(fields: Fields<Shape>): Fields<Shape> | void;
  /** For instance "48 states, 1 input, 1 output". */
  summarize(fields: Fields<Shape>): string;
  /** A sketch for its editor and for reports; none if there is too much to draw. */
  draw?(fields: Fields<Shape>): Sketch | undefined;
  conversions?: readonly Conversion<NoInfer<Shape>>[];
  /** For a structure: its coordinates, counted without building its matrices, so that a large one is refused early. */
  countCoordinates?(fields: Fields<Shape>): number | undefined;
  /** Only an analysis that declares how it treats delays gets a model that has one. */
  hasDelay?(fields: Fields<Shape>): boolean;
  /** Lets a model be assembled from the variables of files. */
  importRoles?: ImportRoles<NoInfer<keyof Shape & string>>;
}

export type Fields<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;
export type ModelOf<Kind> = Kind extends ModelKind<infer Name, infer Shape> ? { kind: Name } & Fields<Shape> : never;

export function defineKind<const Name extends string, Shape extends z.ZodRawShape>(
  kind: ModelKind<Name, Shape>,
): ModelKind<Name, Shape> {
  return kind;
}

export function requireDistinct(field: string, names: readonly string[]): void {
  const repeat = firstRepeat(names);
  if (repeat >= 0) refuseModel(field, `${field} names "${names[repeat]}" twice.`);
}

type Sized = { rows: number; cols: number };

export function requireSquare(name: string, matrix: Sized): void {
  if (matrix.rows !== matrix.cols) refuseModel(name, `${name} must be square, but its size is ${sizeText(matrix)}.`);
}

/** Refuses a matrix whose size is not the wanted one. `reason` ends the sentence: "to match A". */
export function requireSize(name: string, matrix: Sized | undefined, wanted: Partial<Sized>, reason: string): void {
  if (!matrix) return;
  const size = { rows: wanted.rows ?? matrix.rows, cols: wanted.cols ?? matrix.cols };
  if (size.rows === matrix.rows && size.cols === matrix.cols) return;
  refuseModel(name, `${name} has the wrong size: it is ${sizeText(matrix)}, but must be ${sizeText(size)} ${reason}.`);
}

/** For a conversion to a kind that is real. */
export function requireReal(name: string, A: AnyMatrix): RealMatrix {
  if (isZero(imaginaryPart(A))) return realPart(A);
  refuse('unsupported-model', `${name} is complex, and this analysis takes real models only.`, `model.${name}`);
}
