/** Runs a study: validates it, converts its model, and calls the analysis. */
import * as z from 'zod';
import type { View } from '../figures/view';
import { convertModel } from '../models/convert';
import { parseModel, type Model } from '../models/model';
import { createRandom } from '../numerics/random';
import { toJson, type JsonObject } from '../values/json';
import { parseValue } from '../values/parse';
import type { Check, Context, DerivedModel } from './analysis';
import { loadAnalysis } from './catalogue';

const studySchema = z.strictObject({
  analysis: z.string(),
  model: z.unknown().optional(),
  options: z.unknown().optional(),
  seed: z.number().int().default(1),
  title: z.string().optional(),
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
  /** The time that `run` took. */
  seconds: number;
  /** Makes the figures and tables. This may take as long as the run. */
  present(): View;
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

export async function runStudy(input: unknown, progress: Context['progress'] = () => {}): Promise<Outcome> {
  const study = parseValue(studySchema, input, 'study');
  const analysis = await loadAnalysis(study.analysis);
  const given = parseModel(study.model);
  const options = parseValue(z.strictObject(analysis.options), study.options ?? {}, 'options');
  const model = convertModel(given, analysis.kinds);
  const context = { progress, random: createRandom(study.seed) };
  const start = performance.now();
  const result = analysis.run(model, options, context);
  const seconds = (performance.now() - start) / 1000;
  const undefinedField = findNaN(result.fields, '');
  const warnings = [...result.warnings];
  if (undefinedField)
    warnings.push(
      `The result's "${undefinedField}" holds a value that could not be computed (NaN). Do not rely on it.`,
    );
  return {
    analysis: analysis.id,
    model: given,
    fields: result.fields,
    checks: result.checks,
    warnings,
    derivedModels: result.derivedModels ?? [],
    seconds,
    present: () =>
      analysis.present(result, { model, options, context: { progress, random: createRandom(study.seed) } }),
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
  return toJson(analysis.suggest?.(convertModel(model, analysis.kinds)) ?? {}) as JsonObject;
}
