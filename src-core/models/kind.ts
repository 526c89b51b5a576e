import type * as z from 'zod';
import { refuseModel } from '../base/errors';
import type { Figure } from '../figures/view';
import { sizeText } from '../linalg/types';
import type { JsonObject } from '../values/json';
import { firstRepeat } from '../values/names';

/** One kind of model, declared once: validation, its editor and its summary all come from here. */
export interface ModelKind<Name extends string, Shape extends z.ZodRawShape> {
  kind: Name;
  title: string;
  /** One line; for a dynamic model, its equations. */
  description: string;
  fields: Shape;
  /** A small valid model, from which a new one starts. */
  template: JsonObject;
  /** Checks the fields against each other, refusing by `refuseModel`. It may complete them. */
  validate(fields: Fields<Shape>): Fields<Shape> | void;
  /** For instance "48 states, 1 input, 1 output". */
  summarize(fields: Fields<Shape>): string;
  /** A sketch for its editor and for reports; none if there is too much to draw. */
  draw?(fields: Fields<Shape>): Figure | undefined;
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
