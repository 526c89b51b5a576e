/** Adding, reading and revising models. */
import * as z from 'zod';
import { refuse } from '../../src-core/base/errors';
import { listContents } from '../store/contents';
import { requireItem } from '../store/items';
import { addModel, listRevisions, readModel, restoreRevision, reviseModel } from '../store/models';
import type { CheckedModel } from '../store/records';
import { listVariables, readResultPart } from '../store/results';
import { createFreshProject } from './fresh-project';
import { findEntry, nameAmong } from './items';
import { id, method, name, record } from './method';
import type { Workbench } from './workbench';

/** Without an open project, one is made and named after the model. */
export function storeModel(workbench: Workbench, wanted: string, checked: CheckedModel, change: string): number {
  if (!workbench.hasProject) workbench.open(createFreshProject(workbench.settings, wanted));
  return workbench.change(workbench.file, (file) =>
    addModel(file, nameAmong(wanted, listContents(file).models), checked, change),
  );
}

export const modelMethods = {
  addModel: method({ name, model: record }, async (workbench, input) =>
    storeModel(workbench, input.name, await workbench.errands.run('checkModel', { model: input.model }), 'Created'),
  ),

  reviseModel: method({ id, model: record, change: z.string().max(500) }, async (workbench, input) => {
    const { file } = workbench;
    const checked = await workbench.errands.run('checkModel', { model: input.model });
    workbench.change(file, () => {
      requireItem(file, 'models', input.id);
      reviseModel(file, input.id, checked, input.change);
    });
  }),

  getModel: method({ id, revision: id.optional() }, ({ file }, input) => readModel(file, input.id, input.revision)),

  /** Nothing for a model in continuous time. */
  getSampleTime: method({ model: id }, ({ file }, input) => (readModel(file, input.model).model as { dt?: number }).dt),

  typesetFormula: method({ text: z.string() }, ({ errands }, input) => errands.run('typesetFormula', input)),

  drawModel: method({ model: record }, ({ errands }, input) => errands.run('drawModel', input)),

  listRevisions: method({ id }, ({ file }, input) => listRevisions(file, input.id)),

  restoreRevision: method({ id, revision: id }, (workbench, input) =>
    workbench.change(workbench.file, (file) => restoreRevision(file, input.id, input.revision)),
  ),

  /** Gives the model that was saved from the same place before, if there is one. */
  saveDerivedModel: method({ result: id, index: z.number().int().nonnegative() }, (workbench, { result, index }) =>
    workbench.change(workbench.file, (file) => {
      const { models, results } = listContents(file);
      const saved = models.find(({ parent, derivedIndex }) => parent === result && derivedIndex === index);
      if (saved) return saved.id;
      const parent = findEntry(results, result);
      const derived = readResultPart(file, result, 'derivedModels')[index];
      if (!derived) refuse('not-found', 'The result has no such derived model.');
      const wanted = `${findEntry(models, parent.model).name}, ${lowerFirst(derived.name)}`;
      return addModel(file, nameAmong(wanted, models), derived, `Made by ${parent.name}`, { result, index });
    }),
  ),

  listVariables: method({}, ({ file }) => listVariables(file)),

  getVariable: method({ item: id, name: z.string() }, ({ file }, { item, name }): unknown => {
    const isModel = listContents(file).models.some((model) => model.id === item);
    const fields = isModel ? readModel(file, item).model : readResultPart(file, item, 'fields');
    return Object.entries(fields).find(([key]) => key === name)?.[1] ?? refuse('not-found', `There is no ${name}.`);
  }),
};

/** Leaves an abbreviation as it is. */
function lowerFirst(text: string): string {
  return text.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
}
