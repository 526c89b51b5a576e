/** Running analyses on a project's models, and reading their results. */
import * as z from 'zod';
import { hasParts } from '../../src-core/analyses/catalogue';
import { toFailure, type Failure } from '../../src-core/base/errors';
import { listContents } from '../store/contents';
import { nameOfItem } from '../store/items';
import { readModel } from '../store/models';
import type { Contents, ResultEntry } from '../store/records';
import { addResult, readResultPart, replaceResult } from '../store/results';
import { findEntry, nameAmong } from './items';
import { id, method, record } from './method';
import { assembleStudy, requestOf, studyOf, type StudyRequest } from './sources';
import type { Workbench } from './workbench';

const study = { model: id, analysis: z.string(), options: record, seed: z.number().int().default(1) };

const refreshing = {
  results: z.array(id).optional(),
  changed: z.array(z.object({ id, options: record })).default([]),
  except: z.array(id).default([]),
};

/** Stores the run as a new result, or in the place of `replace`. */
async function runAndStore(workbench: Workbench, request: StudyRequest, replace?: number): Promise<number> {
  const { file } = workbench;
  const { study, sources } = assembleStudy(file, request);
  const name = nameOfItem(file, request.model);
  const { title, ...answer } = await (hasParts(study.analysis)
    ? workbench.jobs.runInParts(name, study)
    : workbench.jobs.run(name, 'runStudy', study, study.model));
  const run = { ...answer, options: request.options };
  return workbench.change(file, () => {
    if (replace !== undefined) {
      replaceResult(file, replace, sources, run);
      return replace;
    }
    const siblings = listContents(file).results.filter(({ model }) => model === request.model);
    return addResult(file, nameAmong(title, siblings), sources, run);
  });
}

/** The results that made the models which `result` uses. */
function parentsOf({ models, results }: Contents, result: ResultEntry): ResultEntry[] {
  const used = new Set([result, ...result.inputs].map(({ model }) => model));
  const parents = new Set(models.filter((model) => used.has(model.id)).map(({ parent }) => parent));
  return results.filter((other) => parents.has(other.id));
}

/** The wanted results, those that follow from them, and those that any of these rest on. */
function chainOf(contents: Contents, wanted: number[]): Set<number> {
  const stale = contents.results.filter((result) => result.stale);
  const links = stale.flatMap((child) => parentsOf(contents, child).map((parent) => [parent.id, child.id]));
  const chain = new Set(wanted);
  for (const member of chain) for (const [parent, child] of links) if (parent === member) chain.add(child);
  for (const member of chain) for (const [parent, child] of links) if (child === member) chain.add(parent);
  return chain;
}

export const studyMethods = {
  getCatalogue: method({}, (workbench) => workbench.errands.run('describeCatalogue', undefined)),

  suggestOptions: method({ model: id, analysis: z.string() }, (workbench, { model, analysis }) =>
    workbench.errands.run('suggestOptions', { analysis, model: readModel(workbench.file, model).model }),
  ),

  runStudy: method(study, (workbench, request) => runAndStore(workbench, request)),

  /** Runs a result again with other options, in its place. */
  updateResult: method({ id, options: record }, (workbench, input) => {
    const { model, analysis, seed } = findEntry(listContents(workbench.file).results, input.id);
    return runAndStore(workbench, { model, analysis, seed, options: input.options }, input.id);
  }),

  /** Runs without storing, for figures that follow a drag. */
  previewStudy: method({ ...study, isDraft: z.boolean().optional() }, ({ file, jobs }, { isDraft, ...request }) =>
    jobs.run(nameOfItem(file, request.model), 'previewStudy', { ...assembleStudy(file, request).study, isDraft }),
  ),

  /** The open loop's modes, for a form that moves some of them. */
  listModes: method({ model: id }, ({ file, errands }, { model }) =>
    errands.run('listModes', { model: readModel(file, model).model }),
  ),

  /**
   * Brings stale results up to date, each after those it rests on: all of them, or the chains through `results`.
   * One that fails is reported, and what rests on it stays stale. Those in `changed` run with other options than their
   * stored ones, and those in `except` do not run.
   */
  refreshResults: method(refreshing, async (workbench, input) => {
    const { file } = workbench;
    const first = listContents(file);
    const waiting = chainOf(first, input.results ?? first.results.map((result) => result.id));
    for (const result of input.except) waiting.delete(result);
    const failures: { result: number; failure: Failure }[] = [];
    for (;;) {
      const contents = listContents(file);
      const next = contents.results.find(
        (result) => waiting.has(result.id) && result.stale && !parentsOf(contents, result).some(({ stale }) => stale),
      );
      if (!next) return failures;
      waiting.delete(next.id);
      try {
        const request = requestOf(file, next);
        const { options } = input.changed.find((change) => change.id === next.id) ?? request;
        await runAndStore(workbench, { ...request, options }, next.id);
      } catch (error) {
        const failure = toFailure(error);
        if (failure.code === 'cancelled') throw error;
        failures.push({ result: next.id, failure });
      }
    }
  }),

  getResult: method({ id }, ({ file }, { id }) => ({
    options: readResultPart(file, id, 'options'),
    view: readResultPart(file, id, 'view'),
    ...readResultPart(file, id, 'evidence'),
  })),

  /** The text of a study file that gives this result again. */
  getStudyText: method({ id }, (workbench, input) => {
    const { file } = workbench;
    return workbench.errands.run('writeStudy', studyOf(file, findEntry(listContents(file).results, input.id)));
  }),
};
