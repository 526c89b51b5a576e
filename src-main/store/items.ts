/** What models, results and comparisons share: names, tags, notes, and deletion with undo. */
import { refuse } from '../../src-core/base/errors';
import type { Connection } from './connection';
import type { Item } from './records';

export function addItem(file: Connection, name: string): number {
  return file.run('INSERT INTO items (name, created) VALUES (?, ?)', name, new Date().toISOString());
}

export function requireItem(file: Connection, table: 'items' | 'models' | 'results' | 'comparisons', id: number): void {
  const query = `SELECT 1 FROM ${table} AS wanted JOIN items USING (id) WHERE id = ? AND items.deletion IS NULL`;
  if (file.all(query, id).length === 0) refuse('not-found', `The project has no such ${table.slice(0, -1)} any more.`);
}

export function nameOfItem(file: Connection, id: number): string {
  requireItem(file, 'items', id);
  return file.all<{ name: string }>('SELECT name FROM items WHERE id = ?', id)[0].name;
}

export function labelItem(
  file: Connection,
  id: number,
  { name, tags, notes }: Partial<Pick<Item, 'name' | 'tags' | 'notes'>>,
): void {
  requireItem(file, 'items', id);
  file.run(
    'UPDATE items SET name = coalesce(?, name), tags = coalesce(?, tags), notes = coalesce(?, notes) WHERE id = ?',
    name ?? null,
    tags ? JSON.stringify([...new Set(tags)]) : null,
    notes ?? null,
    id,
  );
}

export function addComparison(file: Connection, name: string, results: number[]): number {
  return file.transaction(() => {
    const id = addItem(file, name);
    file.run("INSERT INTO comparisons (id, results) VALUES (?, '[]')", id);
    setComparison(file, id, results);
    return id;
  });
}

export function setComparison(file: Connection, id: number, results: number[]): void {
  requireItem(file, 'comparisons', id);
  for (const result of results) requireItem(file, 'results', result);
  file.run('UPDATE comparisons SET results = ? WHERE id = ?', JSON.stringify([...new Set(results)]), id);
}

/** A model's copy starts a history of its own, without results. Stored numbers are shared, not copied. */
export function duplicateItem(file: Connection, id: number, name: string): number {
  return file.transaction(() => {
    requireItem(file, 'items', id);
    const copy = addItem(file, name);
    const statements = [
      'UPDATE items SET (tags, notes) = (SELECT tags, notes FROM items WHERE id = :id) WHERE id = :copy',
      'INSERT INTO models (id, revision) SELECT :copy, 1 FROM models WHERE id = :id',
      `INSERT INTO revisions SELECT :copy, 1, kind, summary, variables,
        'Duplicated from ' || (SELECT name FROM items WHERE id = :id), (SELECT created FROM items WHERE id = :copy), data
        FROM revisions JOIN models ON model = id AND number = revision WHERE id = :id`,
      `INSERT INTO results SELECT :copy, model, revision, analysis, seed, method, backend, version, seconds, finished,
        summary, doubtful, figures, variables FROM results WHERE id = :id`,
      'INSERT INTO result_parts SELECT :copy, name, data FROM result_parts WHERE result = :id',
      'INSERT INTO result_inputs SELECT :copy, model, revision FROM result_inputs WHERE result = :id',
      'INSERT INTO comparisons SELECT :copy, results FROM comparisons WHERE id = :id',
    ];
    for (const statement of statements) file.run(statement, { id, copy });
    return copy;
  });
}

function lastDeletion(file: Connection): number {
  return file.all<{ last: number | null }>('SELECT max(deletion) AS last FROM items')[0].last ?? 0;
}

/** A model takes its results along. Models derived from those stay. */
export function deleteItem(file: Connection, id: number): void {
  file.transaction(() => {
    requireItem(file, 'items', id);
    file.run(
      `UPDATE items SET deletion = :deletion
        WHERE deletion IS NULL AND (id = :id OR id IN (SELECT id FROM results WHERE model = :id))`,
      { id, deletion: lastDeletion(file) + 1 },
    );
  });
}

/** Takes back the latest deletion, and returns the id of the item that was deleted. */
export function undoDeletion(file: Connection): number {
  return file.transaction(() => {
    const query = 'UPDATE items SET deletion = NULL WHERE deletion = ? AND deletion > 0 RETURNING id';
    const restored = file.all<{ id: number }>(query, lastDeletion(file));
    if (restored.length === 0) refuse('not-found', 'Nothing has been deleted since the project was opened.');
    return restored.reduce((least, { id }) => Math.min(least, id), Infinity);
  });
}

/** Makes deletions final. A model that a remaining result's options name stays hidden, so that the result can run again. */
export function purgeDeleted(file: Connection): void {
  if (lastDeletion(file) === 0) return;
  file.transaction(() => {
    file.run(`DELETE FROM items WHERE deletion IS NOT NULL AND id NOT IN
      (SELECT model FROM result_inputs JOIN items ON id = result WHERE deletion IS NULL)`);
    file.run('UPDATE items SET deletion = 0 WHERE deletion IS NOT NULL');
    file.dropUnusedBlobs();
  });
}
