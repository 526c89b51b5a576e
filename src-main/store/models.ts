/** Models and their revisions. A revision never changes. */
import { refuse } from '../../src-core/base/errors';
import type { Model } from '../../src-core/models/model';
import { encodeBinary } from '../../src-core/values/binary';
import type { Connection } from './connection';
import { addItem, requireItem } from './items';
import type { CheckedModel, Revision } from './records';

/** @param change How the model came about, for its history. */
export function addModel(
  file: Connection,
  name: string,
  checked: CheckedModel,
  change: string,
  parent?: { result: number; index: number },
): number {
  return file.transaction(() => {
    const id = addItem(file, name);
    file.run('INSERT INTO models VALUES (?, 0, ?, ?)', id, parent?.result ?? null, parent?.index ?? null);
    reviseModel(file, id, checked, change);
    return id;
  });
}

function nextRevision(file: Connection, id: number): number {
  const query = 'UPDATE models SET revision = revision + 1 WHERE id = ? RETURNING revision';
  return file.all<{ revision: number }>(query, id)[0].revision;
}

export function reviseModel(file: Connection, id: number, checked: CheckedModel, change: string): void {
  file.transaction(() => {
    const { model, summary, variables } = checked;
    const description = [model.kind, summary, JSON.stringify(variables), change, new Date().toISOString()];
    const number = nextRevision(file, id);
    file.run(
      'INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
      id,
      number,
      ...description,
      file.writeBlob(model),
    );
  });
}

/** An earlier revision becomes the newest; the history keeps both. */
export function restoreRevision(file: Connection, id: number, number: number): void {
  file.transaction(() => {
    requireItem(file, 'models', id);
    findRevision(file, id, number);
    file.run(
      `INSERT INTO revisions SELECT model, :next, kind, summary, variables, :change, :created, data
        FROM revisions WHERE model = :id AND number = :number`,
      {
        id,
        number,
        next: nextRevision(file, id),
        change: `Restored revision ${number}`,
        created: new Date().toISOString(),
      },
    );
  });
}

function findRevision(
  file: Connection,
  id: number,
  number?: number,
): { revision: number; summary: string; data: number } {
  const [row] = file.all<ReturnType<typeof findRevision>>(
    `SELECT number AS revision, summary, data FROM revisions JOIN models ON model = id
      WHERE id = ? AND number = coalesce(?, revision)`,
    id,
    number ?? null,
  );
  return row ?? refuse('not-found', `The project has no such ${number ? 'revision' : 'model'}.`);
}

/** The newest revision, unless another is named. */
export function readModel(
  file: Connection,
  id: number,
  number?: number,
): { model: Model; revision: number; summary: string } {
  const { data, ...description } = findRevision(file, id, number);
  return { ...description, model: file.readBlob(data) };
}

/** The newest first. */
export function listRevisions(file: Connection, id: number): Revision[] {
  return file.all('SELECT number, summary, change, created FROM revisions WHERE model = ? ORDER BY number DESC', id);
}

/** The model whose newest revision holds exactly this, if there is one. */
export function findEqualModel(file: Connection, model: Model): number | undefined {
  return file.all<{ id: number }>(
    `SELECT models.id FROM models JOIN items USING (id) JOIN revisions ON model = models.id AND number = revision
      JOIN blobs ON blobs.id = revisions.data WHERE deletion IS NULL AND blobs.data = ?`,
    encodeBinary(model),
  )[0]?.id;
}
