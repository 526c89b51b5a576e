/** Managing what a project holds: names, tags, notes, copies, deletion, comparisons. */
import * as z from 'zod';
import { refuse } from '../../src-core/base/errors';
import { freeName } from '../../src-core/values/names';
import type { Connection } from '../store/connection';
import { listContents } from '../store/contents';
import { addComparison, deleteItem, duplicateItem, labelItem, setComparison, undoDeletion } from '../store/items';
import type { Entry } from '../store/records';
import { id, method, name } from './method';

/** `wanted`, numbered if one of `siblings` has that name. */
export function nameAmong(wanted: string, siblings: readonly Entry[]): string {
  const taken = new Set(siblings.map((sibling) => sibling.name));
  return freeName(wanted.slice(0, 190), taken);
}

export function findEntry<Found extends Entry>(entries: readonly Found[], wanted: number): Found {
  return entries.find((entry) => entry.id === wanted) ?? refuse('not-found', 'The project no longer has that item.');
}

function allEntries(file: Connection): Entry[] {
  const { models, results, comparisons } = listContents(file);
  return [...models, ...results, ...comparisons];
}

const results = z.array(id).min(1).max(50);

export const itemMethods = {
  labelItem: method(
    {
      id,
      name: name.optional(),
      tags: z.array(z.string().trim().min(1).max(50)).max(50).optional(),
      notes: z.string().max(100_000).optional(),
    },
    (workbench, { id, ...labels }) => workbench.change(workbench.file, (file) => labelItem(file, id, labels)),
  ),

  duplicateItem: method({ id }, (workbench, { id }) =>
    workbench.change(workbench.file, (file) => {
      const entries = allEntries(file);
      return duplicateItem(file, id, nameAmong(`${findEntry(entries, id).name} copy`, entries));
    }),
  ),

  deleteItem: method({ id }, (workbench, { id }) => workbench.change(workbench.file, (file) => deleteItem(file, id))),

  undoDeletion: method({}, (workbench) => workbench.change(workbench.file, undoDeletion)),

  addComparison: method({ name, results }, (workbench, input) =>
    workbench.change(workbench.file, (file) =>
      addComparison(file, nameAmong(input.name, listContents(file).comparisons), input.results),
    ),
  ),

  setComparison: method({ id, results }, (workbench, input) =>
    workbench.change(workbench.file, (file) => setComparison(file, input.id, input.results)),
  ),
};
