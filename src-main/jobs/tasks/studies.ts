/** Studies, with all that a project or the window wants of them. */
import { loadAnalysis } from '../../../src-core/analyses/catalogue';
import type { Digest } from '../../../src-core/analyses/digest';
import { runStudy, suggestOptions, type Outcome } from '../../../src-core/analyses/study';
import { refuse } from '../../../src-core/base/errors';
import { LARGE_ORDER } from '../../../src-core/base/limits';
import type { View } from '../../../src-core/figures/view';
import { toList } from '../../../src-core/linalg/complex';
import { currentBackend } from '../../../src-core/linalg/lapack/choose';
import type { Complex, ComplexVector } from '../../../src-core/linalg/types';
import { summarizeModel, type Model } from '../../../src-core/models/model';
import { toJson, type JsonObject } from '../../../src-core/values/json';
import type { Evidence, Run } from '../../store/records';
import { VERSION } from '../../version';
import { KeptModels } from '../kept-models';
import type { Progress } from '../tasks';
import { describeModel, variablesOf } from './models';

const keptModels = new KeptModels();

export interface StudyInput {
  analysis: string;
  model: Model;
  options: Record<string, unknown>;
  seed: number;
}

/** A run without its options, which the caller has; with its analysis's title. */
export type Answer = Omit<Run, 'options'> & { title: string };

function evidenceOf({ checks, warnings, derivedModels }: Outcome): Evidence {
  const summaries = derivedModels.map(({ name, model }) => ({ name, summary: summarizeModel(model) }));
  return { checks, warnings, derivedModels: summaries };
}

export async function recordOutcome(outcome: Outcome, seed: number): Promise<Answer> {
  const { analysis, fields, seconds } = outcome;
  const { method } = fields as { method?: unknown };
  return {
    title: (await loadAnalysis(analysis)).title,
    analysis,
    seed,
    method: typeof method === 'string' ? method : null,
    backend: currentBackend().name,
    version: VERSION,
    seconds,
    fields,
    variables: variablesOf(fields),
    evidence: evidenceOf(outcome),
    view: outcome.present(),
    derivedModels: outcome.derivedModels.map(({ name, model }) => ({ name, ...describeModel(model) })),
    finished: new Date().toISOString(),
  };
}

/** `digests` are those of its parts, if they were run elsewhere. */
export function runForProject(
  { digests, ...study }: StudyInput & { digests?: (Digest | undefined)[] },
  progress: Progress,
): Promise<Answer> {
  return keptModels.use(study.model, async (model) => {
    const outcome = await runStudy({ ...study, model }, progress, digests && (async () => digests));
    return recordOutcome(outcome, study.seed);
  });
}

export function previewStudy(
  { isDraft, ...study }: StudyInput & { isDraft?: boolean },
  progress: Progress,
): Promise<Evidence & { view: View }> {
  return keptModels.use(study.model, async (model) => {
    const outcome = await runStudy({ ...study, model }, progress);
    return { ...evidenceOf(outcome), view: outcome.present(isDraft) };
  });
}

export function suggest({ analysis, model }: { analysis: string; model: Model }): Promise<JsonObject> {
  return suggestOptions(analysis, model);
}

/** How many of a large model's lowest modes a form lists. */
const LISTED_MODES = 20;

/** By rising frequency; a pair by its upper pole. */
export async function listModes({ model }: { model: Model }): Promise<Complex[]> {
  const isLarge = variablesOf(model).some(({ rows }) => rows > LARGE_ORDER);
  const { fields } = await runStudy({ analysis: 'modes', model, options: isLarge ? { count: LISTED_MODES } : {} });
  const { poles } = fields as { poles: Complex[] | ComplexVector };
  return Array.isArray(poles) ? poles : toList(poles);
}

/** A study file past this is better made by hand, with its matrices in a file of their own. */
const MAX_STUDY_CHARACTERS = 50_000_000;

/** A line for each option and each field of the model. */
export function writeStudy({ analysis, model, options, seed }: StudyInput): string {
  const block = (fields: object): string => {
    const lines = Object.entries(toJson(fields) as JsonObject).map(
      ([name, value]) => `\n    ${JSON.stringify(name)}: ${JSON.stringify(value)}`,
    );
    return lines.length > 0 ? `{${lines.join(',')}\n  }` : '{}';
  };
  const head = `"analysis": ${JSON.stringify(analysis)},${seed === 1 ? '' : `\n  "seed": ${seed},`}`;
  const text = `{\n  ${head}\n  "options": ${block(options)},\n  "model": ${block(model)}\n}\n`;
  if (text.length > MAX_STUDY_CHARACTERS)
    refuse('too-large', 'The model is too large for a study file. Export it as a MAT file, and refer to that.');
  return text;
}
