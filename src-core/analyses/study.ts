/** Runs a study: validates it, converts its model, and calls the analysis. */
import * as z from 'zod';
import type { Context } from '../base/context';
import { refuse, toFailure } from '../base/errors';
import { requireDenseOrder } from '../base/limits';
import { createRandom } from '../base/random';
import type { View } from '../figures/view';
import { convertModel, knownCoordinates } from '../models/convert';
import { hasDelay, parseModel, type Model } from '../models/model';
import { toJson, type JsonObject } from '../values/json';
import { parseValue } from '../values/parse';
import type { Analysis, Check, DerivedModel, Part, ResultModes, StudyContext } from './analysis';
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
  /** If the analysis declares that its result has modes. */
  modes?: ResultModes;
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

function notANumberWarnings(fields: object): string[] {
  const name = findNaN(fields, '');
  return name ? [`The result's "${name}" holds a value that could not be computed (NaN). Do not rely on it.`] : [];
}

/** The warnings that hold whatever is asked of a model. */
async function modelWarnings(model: Model): Promise<string[]> {
  if (model.kind !== 'transfer-function' || !model.dt) return [];
  return (await import('../methods/dynamics/discretization/coefficient-doubts')).coefficientDoubts(model);
}

/** The model as one of the analysis's kinds. A delay that the analysis does not declare is refused here, for all. */
function modelFor({ kinds, delays, title }: Analysis, model: Model): Model {
  if (hasDelay(model) && !delays)
    refuse('unsupported-model', `The model has a time delay, which "${title}" does not take.`, 'model');
  // An analysis that can keep a structure sparse takes it as it is, so any other may refuse it before converting.
  const needsDenseStates = !kinds.includes('second-order') && kinds.includes('state-space');
  if (needsDenseStates) requireDenseOrder(2 * (knownCoordinates(model) ?? 0));
  return convertModel(model, kinds);
}

interface ValidStudy {
  analysis: Analysis;
  /** As the study gave it. */
  given: Model;
  /** Converted for the analysis. */
  model: Model;
  options: Record<string, unknown>;
  seed: number;
}

async function validate(input: unknown): Promise<ValidStudy> {
  const study = parseValue(studySchema, input, 'study');
  const analysis = await loadAnalysis(study.analysis);
  const given = parseModel(study.model);
  const options = parseValue(z.strictObject(analysis.options), study.options ?? {}, 'options');
  return { analysis, given, model: modelFor(analysis, given), options, seed: study.seed };
}

/** The parts that a study consists of; none unless its analysis has a plan. */
export async function planStudy(input: unknown): Promise<Part[]> {
  const { analysis, model, options, seed } = await validate(input);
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
  const { analysis, given, model, options, seed } = await validate(input);
  const freshContext = (): StudyContext => ({ progress, random: createRandom(seed) });
  const start = performance.now();
  const parts = analysis.plan && (await runParts(analysis.plan(model, options, freshContext()), progress));
  const result = analysis.run(model, options, { ...freshContext(), parts });
  const check = (fields: object): Check[] =>
    analysis.check(fields, { model, options, context: { ...freshContext(), parts } });
  const checks = check(result.fields);
  const seconds = (performance.now() - start) / 1000;
  return {
    analysis: analysis.id,
    model: given,
    fields: result.fields,
    checks,
    warnings: [...result.warnings, ...(await modelWarnings(given)), ...notANumberWarnings(result.fields)],
    derivedModels: result.derivedModels ?? [],
    modes: analysis.modes?.(result.fields),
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
