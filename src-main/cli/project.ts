/** `polewright run --project`. */
import { existsSync, statSync } from 'node:fs';
import type { Model } from '../../src-core/models/model';
import { describeModel } from '../jobs/tasks/models';
import type { Answer } from '../jobs/tasks/studies';
import { Connection } from '../store/connection';
import { listContents } from '../store/contents';
import { addModel, findEqualModel } from '../store/models';
import { createProjectIfAbsent, ProjectBusy } from '../store/project-file';
import { addResult } from '../store/results';
import { findEntry, nameAmong } from '../workbench/items';

/** How long a run waits for a project that stays locked and unchanged. */
const PATIENCE_MS = 10_000;

/** A run that gave up would lose its result, so it waits for as long as other programs are getting their turns. */
function inTurn(path: string, use: (file: Connection) => void): void {
  let modified = statSync(path).mtimeMs;
  let since = performance.now();
  for (;;) {
    let file: Connection | undefined;
    try {
      file = new Connection(path);
      return use(file);
    } catch (error) {
      if (!(error instanceof ProjectBusy)) throw error;
      const { mtimeMs } = statSync(path);
      if (mtimeMs !== modified) since = performance.now();
      else if (performance.now() - since > PATIENCE_MS) throw error;
      modified = mtimeMs;
    } finally {
      file?.close();
    }
  }
}

/** Refuses a file that cannot be opened, before a long run is spent on it. */
export function checkProject(path: string): void {
  if (existsSync(path)) inTurn(path, () => {});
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
  createProjectIfAbsent(path);
  inTurn(path, (file) => {
    file.transaction(() => {
      const id =
        findEqualModel(file, model) ??
        addModel(file, nameAmong(name, listContents(file).models), describeModel(model), `From the study ${name}`);
      const { models, results } = listContents(file);
      const siblings = results.filter((result) => result.model === id);
      const sources = { model: id, revision: findEntry(models, id).revision, inputs: [] };
      addResult(file, nameAmong(title || answer.title, siblings), sources, { ...answer, options });
    });
  });
}
