/** `polewright run --project`. */
import { existsSync } from 'node:fs';
import type { Model } from '../../src-core/models/model';
import { describeModel } from '../jobs/tasks/models';
import type { Answer } from '../jobs/tasks/studies';
import { Connection } from '../store/connection';
import { listContents } from '../store/contents';
import { addModel, findEqualModel } from '../store/models';
import { createProjectFile } from '../store/project-file';
import { addResult } from '../store/results';
import { findEntry, nameAmong } from '../workbench/items';

/** Refuses a file that cannot be opened, before a long run is spent on it. */
export function checkProject(path: string): void {
  if (existsSync(path)) new Connection(path).close();
}

export interface StudyRecord {
  /** Of the study file, without its ending. */
  name: string;
  title?: string;
  model: Model;
  options: Record<string, unknown>;
  answer: Answer;
}

/** A model that the project has already is not stored again. */
export function storeStudy(path: string, { name, title, model, options, answer }: StudyRecord): void {
  if (!existsSync(path)) createProjectFile(path);
  const file = new Connection(path);
  try {
    file.transaction(() => {
      const id =
        findEqualModel(file, model) ??
        addModel(file, nameAmong(name, listContents(file).models), describeModel(model), `From the study ${name}`);
      const { models, results } = listContents(file);
      const siblings = results.filter((result) => result.model === id);
      const sources = { model: id, revision: findEntry(models, id).revision, inputs: [] };
      addResult(file, nameAmong(title || answer.title, siblings), sources, { ...answer, options });
    });
  } finally {
    file.close();
  }
}
