/** Results: what each run gave, and where it came from. */
import { refuse } from '../../src-core/base/errors';
import { traitsOf } from '../../src-core/figures/figure-types';
import type { Connection } from './connection';
import { addItem, requireItem } from './items';
import { reviseModel } from './models';
import type { ModelRevision, ResultParts, Run, Variable } from './records';

const PARTS = ['options', 'fields', 'evidence', 'view', 'derivedModels'] as const;

/** The model that a run used, and further models that its options name. */
export interface Sources extends ModelRevision {
  inputs: ModelRevision[];
}

function writeRun(file: Connection, id: number, { model, revision, inputs }: Sources, run: Run): void {
  const { checks, warnings } = run.evidence;
  const { analysis, seed, method, backend, version, seconds, finished } = run;
  const comparable = run.view.figures.filter((figure) => traitsOf(figure).invitesComparison);
  const row = {
    ...{ id, model, revision, analysis, seed, method, backend, version, seconds, finished },
    summary: run.view.summary,
    doubtful: Number(warnings.length > 0 || checks.some(({ verdict }) => verdict !== 'pass')),
    figures: JSON.stringify(comparable.map((figure) => figure.id)),
    variables: JSON.stringify(run.variables),
  };
  const columns = Object.keys(row);
  const values = columns.map((column) => `:${column}`);
  file.run(
    `INSERT INTO results (${columns}) VALUES (${values}) ON CONFLICT DO UPDATE SET (${columns}) = (${values})`,
    row,
  );
  for (const part of PARTS)
    file.run('INSERT OR REPLACE INTO result_parts VALUES (?, ?, ?)', id, part, file.writeBlob(run[part]));
  file.run('DELETE FROM result_inputs WHERE result = ?', id);
  for (const input of inputs)
    file.run('INSERT OR REPLACE INTO result_inputs VALUES (?, ?, ?)', id, input.model, input.revision);
}

export function addResult(file: Connection, name: string, sources: Sources, run: Run): number {
  return file.transaction(() => {
    requireItem(file, 'models', sources.model);
    const id = addItem(file, name);
    writeRun(file, id, sources, run);
    return id;
  });
}

/** Each model that was saved from the result gets a new revision, or stands alone if the new run does not make it. */
export function replaceResult(file: Connection, id: number, sources: Sources, run: Run): void {
  file.transaction(() => {
    requireItem(file, 'results', id);
    const before = readResultPart(file, id, 'evidence').derivedModels;
    writeRun(file, id, sources, run);
    const query = 'SELECT id, derived_index AS place FROM models WHERE parent = ?';
    for (const child of file.all<{ id: number; place: number }>(query, id)) {
      const named = run.derivedModels.findIndex(({ name }) => name === before[child.place]?.name);
      const place = named < 0 && before.length === run.derivedModels.length ? child.place : named;
      const derived = run.derivedModels[place];
      if (derived) {
        reviseModel(file, child.id, derived, 'Its parent result was run again');
        // A name such as "reduced to 10 states" must not outlive its truth.
        const [was, now] = [before[child.place], derived].map((one) => one?.name.slice(1));
        file.run('UPDATE items SET name = replace(name, ?, ?) WHERE id = ?', was ?? '', now, child.id);
      }
      const link = derived ? [id, place] : [null, null];
      file.run('UPDATE models SET parent = ?, derived_index = ? WHERE id = ?', ...link, child.id);
    }
    file.dropUnusedBlobs();
  });
}

export function readResultPart<Part extends keyof ResultParts>(
  file: Connection,
  id: number,
  part: Part,
): ResultParts[Part] {
  const [row] = file.all<{ data: number }>('SELECT data FROM result_parts WHERE result = ? AND name = ?', id, part);
  return row ? file.readBlob(row.data) : refuse('not-found', 'The project has no such result.');
}

/** The matrices and lists of every model and result. */
export function listVariables(file: Connection): (Variable & { item: number })[] {
  return file
    .all<{ id: number; variables: string }>(
      `SELECT id, variables FROM (SELECT id, variables FROM models JOIN revisions ON model = id AND number = revision
        UNION ALL SELECT id, variables FROM results) JOIN items USING (id) WHERE deletion IS NULL ORDER BY id`,
    )
    .flatMap(({ id, variables }) => file.readList<Variable>(variables).map((variable) => ({ ...variable, item: id })));
}
