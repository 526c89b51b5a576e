/** Lists a project, and works out what is stale. */
import { hasChecks } from './checked';
import type { Connection } from './connection';
import type { ComparisonEntry, Contents, ModelEntry, ModelRevision, ResultEntry } from './records';

/** A row of a table, in which the named lists are JSON text. */
type Row<Entry, Lists extends string> = Omit<Entry, Lists | 'tags'> & Record<Lists | 'tags', string>;

const ITEM = 'items.id, name, tags, notes, items.created';

/** Staleness spreads from a changed model to its results, to the models that those made, and so on. */
function markStale({ models, results }: Contents): void {
  const byId = new Map(models.map((model) => [model.id, model]));
  const children = new Map<number | null, ModelEntry[]>();
  for (const model of models) children.set(model.parent, [...(children.get(model.parent) ?? []), model]);
  const outdated = ({ model, revision }: ModelRevision): boolean => {
    const current = byId.get(model);
    return current !== undefined && (current.stale || current.revision !== revision);
  };
  for (let spreading = true; spreading;) {
    spreading = false;
    for (const result of results) {
      if (result.stale || ![result, ...result.inputs].some(outdated)) continue;
      result.stale = true;
      for (const model of children.get(result.id) ?? []) model.stale = spreading = true;
    }
  }
}

export function listContents(file: Connection): Contents {
  const inputs = new Map<number, ModelRevision[]>();
  for (const { result, ...input } of file.all<ModelRevision & { result: number }>('SELECT * FROM result_inputs'))
    inputs.set(result, [...(inputs.get(result) ?? []), input]);
  const results = file
    .all<Row<ResultEntry, 'figures'>>(
      `SELECT ${ITEM}, model, revision, analysis, seed, method, backend, version, seconds, finished, summary, doubtful,
        figures FROM results JOIN items USING (id) WHERE deletion IS NULL ORDER BY id`,
    )
    .map((row): ResultEntry => ({
      ...row,
      type: 'result',
      tags: file.readList(row.tags),
      figures: file.readList(row.figures),
      doubtful: Boolean(row.doubtful),
      checked: hasChecks(file, row),
      inputs: inputs.get(row.id) ?? [],
      stale: false,
    }));
  const present = new Set<number | null>(results.map(({ id }) => id));
  const models = file
    .all<Row<ModelEntry, never>>(
      `SELECT ${ITEM}, kind, summary, revision, parent, derived_index AS derivedIndex FROM models JOIN items USING (id)
        JOIN revisions ON model = id AND number = revision WHERE deletion IS NULL ORDER BY id`,
    )
    .map((row): ModelEntry => ({
      ...row,
      type: 'model',
      tags: file.readList(row.tags),
      parent: present.has(row.parent) ? row.parent : null,
      stale: false,
    }));
  const comparisons = file
    .all<Row<ComparisonEntry, 'results'>>(
      `SELECT ${ITEM}, results FROM comparisons JOIN items USING (id) WHERE deletion IS NULL ORDER BY id`,
    )
    .map((row): ComparisonEntry => ({
      ...row,
      type: 'comparison',
      tags: file.readList(row.tags),
      results: file.readList<number>(row.results).filter((id) => present.has(id)),
    }));
  const contents = { models, results, comparisons };
  markStale(contents);
  return contents;
}
