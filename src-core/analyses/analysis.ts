/** The declaration of an analysis. Its form, help, validation and reference page all come from it. */
import type * as z from 'zod';
import type { Context } from '../base/context';
import type { Handles } from '../figures/handles';
import type { View } from '../figures/view';
import type { Dense } from '../linalg/complex-matrix';
import type { KindName, Model, ModelOfKind } from '../models/model';
import type { FieldsOf, ResultFields } from '../values/result-field';
import type { Digest } from './digest';

/** The questions under which analyses are offered, in their order on the screen. Each has a folder here. */
export const QUESTIONS = {
  behaviour: 'How does it behave?',
  simplify: 'Make it simpler',
  control: 'Control it',
  robustness: 'How robust is it?',
  tests: 'Match it to tests',
  repeating: 'Repeating structures',
  toolbox: 'Toolbox',
} as const;

export interface StudyContext extends Context {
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

export interface Result<Fields extends object = object> {
  /** As the analysis's `results` declare them. */
  fields: Fields;
  warnings: string[];
  derivedModels?: DerivedModel[];
}

export interface DetailedResult<Fields extends object, Details> extends Result<Fields> {
  /** What only `present` needs. It is neither published nor stored. */
  details: Details;
}

/** By author, title and year. One that names `methods` is the source of those values of the option `method` alone. */
export type Reference = string | { citation: string; methods: readonly string[] };

/** The modes of a result, which a sweep follows from point to point. */
export interface ResultModes {
  naturalFrequencies?: Float64Array;
  dampingRatios?: Float64Array;
  /** A column for each mode. */
  shapes?: Dense;
}

export type OptionsOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** What was asked: the model, converted to one of the analysis's kinds, and the options with their defaults. */
export interface Request<Kind extends KindName = KindName, Shape extends z.ZodRawShape = z.ZodRawShape> {
  model: ModelOfKind<Kind>;
  options: OptionsOf<Shape>;
  context: StudyContext;
}

export interface Analysis<
  Kind extends KindName = KindName,
  Shape extends z.ZodRawShape = z.ZodRawShape,
  Results extends ResultFields = ResultFields,
  Outcome extends Result = Result,
> {
  id: string;
  title: string;
  /** One line, without the method's name. */
  purpose: string;
  question: keyof typeof QUESTIONS;
  /** The kinds that `run` takes. Kinds that convert to one of them are accepted too. */
  kinds: readonly Kind[];
  /** How it treats a time delay. Unless it says so, a model with a delay is refused. */
  delays?: 'exact' | 'approximated';
  /** Further words by which engineers look for it, MATLAB's function names among them. */
  keywords: readonly string[];
  options: Shape;
  /** The published fields, each with its meaning and unit. */
  results: Results;
  /** What a click or a drag in its figures does to its options. */
  handles?: readonly Handles<NoInfer<keyof Shape & string>>[];
  /**
   * The option that sets the frequency range of its first figure, `unless` another lists the frequencies. A comparison
   * uses it to give its results one range.
   */
  frequencyRange?: Record<'option' | 'unless', NoInfer<keyof Shape & string>>;
  /** When to use which method, and how to read the result: Markdown paragraphs and lists, with $TeX$ formulas. */
  help: string;
  references: readonly Reference[];
  /** Options with which the form runs on this model as it opens. Needed when an option is required. */
  suggest?(model: ModelOfKind<Kind>): Partial<Record<keyof Shape, unknown>>;
  /** The studies to run first, which a host may spread over threads or computers. `run` then gets their digests. */
  plan?(model: ModelOfKind<Kind>, options: OptionsOf<Shape>, context: StudyContext): Part[];
  run(model: ModelOfKind<Kind>, options: OptionsOf<Shape>, context: StudyContext): Outcome;
  /**
   * The evidence. It sees the request and the published fields alone, and reaches them by another route than `run`, so
   * a wrong field fails a check. Where nothing can be checked the list is empty, and the result gets no green mark.
   */
  check(fields: Outcome['fields'], request: Request<Kind, Shape>): Check[];
  /** Work that only the figures need belongs here, so that a caller who wants the fields alone does not wait for it. */
  present(result: Outcome, request: Request<Kind, Shape>): View;
  /** Lets a sweep follow the result's modes. */
  modes?(fields: Outcome['fields']): ResultModes;
}

export function defineAnalysis<
  const Kind extends KindName,
  Shape extends z.ZodRawShape,
  Outcome extends Result<FieldsOf<Results>>,
  Results extends ResultFields,
>(analysis: Analysis<Kind, Shape, Results, Outcome>): Analysis {
  return analysis as unknown as Analysis;
}
