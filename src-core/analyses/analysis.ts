/** The declaration of an analysis. Its form, help, validation and reference page all come from it. */
import type * as z from 'zod';
import type { View } from '../figures/view';
import type { KindName, Model, ModelOfKind } from '../models/model';
import type { Random } from '../numerics/random';
import type { Digest } from './digest';

/** The questions under which analyses are offered, in their order on the screen. */
export const QUESTIONS = {
  behaviour: 'How does it behave?',
  simplify: 'Make it simpler',
  control: 'Control it',
  robustness: 'How robust is it?',
  tests: 'Match it to tests',
  repeating: 'Repeating structures',
  toolbox: 'Toolbox',
} as const;

export interface Context {
  /** Cheap enough to call in a loop. Cancelling ends the worker, so no routine has to poll for it. */
  progress(fraction: number, message?: string): void;
  /** Seeded by the study: the same study gives the same answer. */
  random: Random;
  /** For `present` during a drag: it may thin out what is slow and secondary, and then marks its view as a draft. */
  isDraft?: boolean;
  /** For an analysis with a `plan`: what each of its parts gave; undefined for one that was not run. */
  parts?: readonly (Digest | undefined)[];
}

/** One of the independent studies that an analysis such as a sweep consists of. */
export interface Part {
  analysis: string;
  model: unknown;
  options: Record<string, unknown>;
  /** The one figure to keep of its result. */
  figure?: string;
}

/** Evidence, computed from the answer and not from the iteration that made it. */
export interface Check {
  name: string;
  value: number;
  limit: number;
  verdict: 'pass' | 'warn';
  /** What the value means, and after a warning what to do. */
  sentence: string;
}

/** Passes when `value` is at most `limit`; a NaN does not. `advice` is added to the sentence otherwise. */
export function checkAtMost(name: string, value: number, limit: number, meaning: string, advice: string = ''): Check {
  const passed = value <= limit;
  return {
    name,
    value,
    limit,
    verdict: passed ? 'pass' : 'warn',
    sentence: passed ? meaning : `${meaning} ${advice}`.trim(),
  };
}

export interface DerivedModel {
  /** Such as "Closed loop". */
  name: string;
  model: Model;
}

export interface Result<Fields extends object = object, Details = unknown> {
  /** The public result fields, in the in-memory forms that `toJson` writes. */
  fields: Fields;
  warnings: string[];
  derivedModels?: DerivedModel[];
  /** What only `present` needs. It is neither published nor stored. */
  details?: Details;
}

export type OptionsOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** What was asked: the model, converted to one of the analysis's kinds, and the options with their defaults. */
export interface Request<Kind extends KindName = KindName, Shape extends z.ZodRawShape = z.ZodRawShape> {
  model: ModelOfKind<Kind>;
  options: OptionsOf<Shape>;
  context: Context;
}

export interface Analysis<
  Kind extends KindName = KindName,
  Shape extends z.ZodRawShape = z.ZodRawShape,
  Outcome extends Result = Result,
> {
  id: string;
  title: string;
  /** One line, without the method's name. */
  purpose: string;
  question: keyof typeof QUESTIONS;
  /** The kinds that `run` takes. Kinds that convert to one of them are accepted too. */
  kinds: readonly Kind[];
  options: Shape;
  /** When to use which method, and how to read the result: Markdown paragraphs and lists, with $TeX$ formulas. */
  help: string;
  /** Each by author, title and year. */
  references: readonly string[];
  /** Options with which the form runs on this model as it opens. Needed when an option is required. */
  suggest?(model: ModelOfKind<Kind>): Partial<Record<keyof Shape, unknown>>;
  /** The studies to run first, which a host may spread over threads or computers. `run` then gets their digests. */
  plan?(model: ModelOfKind<Kind>, options: OptionsOf<Shape>, context: Context): Part[];
  run(model: ModelOfKind<Kind>, options: OptionsOf<Shape>, context: Context): Outcome;
  /**
   * The evidence. It sees the request and the published fields alone, and reaches them by another route than `run`, so
   * a wrong field fails a check. Where nothing can be checked the list is empty, and the result gets no green mark.
   */
  check(fields: Outcome['fields'], request: Request<Kind, Shape>): Check[];
  /** Work that only the figures need belongs here, so that a caller who wants the fields alone does not wait for it. */
  present(result: Outcome, request: Request<Kind, Shape>): View;
}

export function defineAnalysis<const Kind extends KindName, Shape extends z.ZodRawShape, Outcome extends Result>(
  analysis: Analysis<Kind, Shape, Outcome>,
): Analysis {
  return analysis as unknown as Analysis;
}
