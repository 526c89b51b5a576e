/** Runs a study: validates it, converts its model, and calls the analysis. */
import * as z from 'zod';
import type { Context } from '../base/context';
import { toFailure } from '../base/errors';
import { requireDenseOrder } from '../base/limits';
import { createRandom } from '../base/random';
import type { View } from '../figures/view';
import { convertModel, knownCoordinates } from '../models/convert';
import { parseModel, type Model } from '../models/model';
import { toJson, type JsonObject } from '../values/json';
import { parseValue } from '../values/parse';
import type { Analysis, Check, DerivedModel, Part, StudyContext } from './analysis';
import { loadAnalysis } from './catalogue';
import type { Digest } from './digest';

const studySchema = z.strictObject({
  analysis: z.string(),
  model: z.unknown().optional(),
  options: z.unknown().optional(),
  seed: z.number().int().default(1),
  title: z.string().optional(),
  /** Marks a sweep's point that was written out, whose JSON result then carries a digest. */
  sweepPoint: z.strictObject({ key: z.string(), figure: z.string().optional() }).optional(),
});

/** What a study file holds, once its references to other files are resolved. */
export type Study = z.input<typeof studySchema>;

export interface Outcome {
  analysis: string;
  /** As the study gave it, validated but not converted. */
  model: Model;
  fields: object;
  checks: Check[];
  warnings: string[];
  derivedModels: DerivedModel[];
  /** The time that the run and its checks took. */
  seconds: number;
  /** Judges any fields as an answer to this study. `checks` is what it gives for `fields`. */
  check(fields: object): Check[];
  /** Makes the figures and tables. This may take as long as the run. */
  present(isDraft?: boolean): View;
}

/** The path of the first NaN in a result. */
function findNaN(value: unknown, path: string): string | undefined {
  if (typeof value !== 'object' || value === null) return Number.isNaN(value) ? path : undefined;
  if (ArrayBuffer.isView(value)) return (value as Float64Array).includes(NaN) ? path : undefined;
  for (const [name, item] of Object.entries(value)) {
    const found = findNaN(item, path || name);
    if (found) return found;
  }
}

function modelFor({ kinds }: Analysis, model: Model): Model {
  // An analysis that can keep a structure sparse takes it as it is, so any other may refuse it before converting.
  if (!kinds.includes('second-order') && kinds.includes('state-space'))
    requireDenseOrder(2 * (knownCoordinates(model) ?? 0));
  return convertModel(model, kinds);
}

async function prepare(
  input: unknown,
): Promise<{ analysis: Analysis; given: Model; model: Model; options: Record<string, unknown>; seed: number }> {
  const study = parseValue(studySchema, input, 'study');
  const analysis = await loadAnalysis(study.analysis);
  const given = parseModel(study.model);
  const options = parseValue(z.strictObject(analysis.options), study.options ?? {}, 'options');
  return { analysis, given, model: modelFor(analysis, given), options, seed: study.seed };
}

/** The parts that a study consists of; none unless its analysis has a plan. */
export async function planStudy(input: unknown): Promise<Part[]> {
  const { analysis, model, options, seed } = await prepare(input);
  return analysis.plan?.(model, options, { progress: () => {}, random: createRandom(seed) }) ?? [];
}

/** A part that fails gives its cause, so that the others can go on. */
export async function runPart({ figure, ...study }: Part): Promise<Digest> {
  const { digestOf } = await import('./digest');
  try {
    return digestOf(await runStudy(study), figure);
  } catch (error) {
    return { failure: toFailure(error).message };
  }
}

/** Runs the parts of a study, and gives a digest for each. */
export type PartRunner = (parts: Part[], progress: Context['progress']) => Promise<NonNullable<StudyContext['parts']>>;

const runInTurn: PartRunner = async (parts, progress) => {
  const digests: Digest[] = [];
  for (const part of parts) {
    digests.push(await runPart(part));
    progress(digests.length / parts.length, `${digests.length} of ${parts.length} points`);
  }
  return digests;
};

export async function runStudy(
  input: unknown,
  progress: Context['progress'] = () => {},
  runParts: PartRunner = runInTurn,
): Promise<Outcome> {
  const { analysis, given, model, options, seed } = await prepare(input);
  const freshContext = (): StudyContext => ({ progress, random: createRandom(seed) });
  const start = performance.now();
  const parts = analysis.plan && (await runParts(analysis.plan(model, options, freshContext()), progress));
  const result = analysis.run(model, options, { ...freshContext(), parts });
  const check = (fields: object): Check[] =>
    analysis.check(fields, { model, options, context: { ...freshContext(), parts } });
  const checks = check(result.fields);
  const seconds = (performance.now() - start) / 1000;
  const undefinedField = findNaN(result.fields, '');
  const warnings = [...result.warnings];
  if (given.kind === 'transfer-function' && given.dt)
    warnings.push(...(await import('./model-doubts')).coefficientDoubts(given));
  if (undefinedField)
    warnings.push(
      `The result's "${undefinedField}" holds a value that could not be computed (NaN). Do not rely on it.`,
    );
  return {
    analysis: analysis.id,
    model: given,
    fields: result.fields,
    checks,
    warnings,
    derivedModels: result.derivedModels ?? [],
    seconds,
    check,
    present: (isDraft) => analysis.present(result, { model, options, context: { ...freshContext(), isDraft } }),
  };
}

/** The `result` of the command line's JSON: the fields, with the warnings and checks beside them. */
export function resultToJson({
  fields,
  warnings,
  checks,
}: Pick<Outcome, 'fields' | 'warnings' | 'checks'>): JsonObject {
  return toJson({ ...fields, warnings, checks }) as JsonObject;
}

/** Options, in their JSON form, with which an analysis runs on this model. */
export async function suggestOptions(id: string, model: Model): Promise<JsonObject> {
  const analysis = await loadAnalysis(id);
  return toJson(analysis.suggest?.(modelFor(analysis, model)) ?? {}) as JsonObject;
}
