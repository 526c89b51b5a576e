/** From what a project holds to a study that stands alone. */
import type { StudyInput } from '../jobs/tasks/studies';
import type { Connection } from '../store/connection';
import { readModel } from '../store/models';
import type { ModelRevision, ResultEntry } from '../store/records';
import { readResultPart, type Sources } from '../store/results';

/** In an option's place, this stands for a model of the project. */
export interface ModelReference {
  projectModel: number;
}

export interface StudyRequest {
  model: number;
  analysis: string;
  options: Record<string, unknown>;
  seed: number;
}

/** Takes each model at its newest revision, unless `pinned` names another. */
export function assembleStudy(
  file: Connection,
  request: StudyRequest,
  pinned: readonly ModelRevision[] = [],
): { study: StudyInput; sources: Sources } {
  const read = (id: number): ReturnType<typeof readModel> =>
    readModel(file, id, pinned.find(({ model }) => model === id)?.revision);
  const inputs: ModelRevision[] = [];
  const resolve = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
    if (Array.isArray(value)) return value.map(resolve);
    const { projectModel } = value as Partial<ModelReference>;
    if (typeof projectModel !== 'number')
      return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, resolve(item)]));
    const { model, revision } = read(projectModel);
    inputs.push({ model: projectModel, revision });
    return model;
  };
  const { model, revision } = read(request.model);
  const options = resolve(request.options) as StudyInput['options'];
  return {
    study: { analysis: request.analysis, model, options, seed: request.seed },
    sources: { model: request.model, revision, inputs },
  };
}

export function requestOf(file: Connection, { id, model, analysis, seed }: ResultEntry): StudyRequest {
  return { model, analysis, seed, options: readResultPart(file, id, 'options') };
}

/** The study that gave this result, on the revisions that it had. */
export function studyOf(file: Connection, result: ResultEntry): StudyInput {
  return assembleStudy(file, requestOf(file, result), [result, ...result.inputs]).study;
}
