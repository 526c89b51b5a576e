/** Whether a result has checks. The file's format has no column for that, so it is read from the result's evidence. */
import { Refusal } from '../../src-core/base/errors';
import type { Connection } from './connection';
import type { Evidence } from './records';

/** A project is listed after every change, so each run's evidence is read only once. */
const known = new WeakMap<Connection, Map<string, boolean>>();

function readHasChecks(file: Connection, id: number): boolean {
  const [part] = file.all<{ data: number }>("SELECT data FROM result_parts WHERE result = ? AND name = 'evidence'", id);
  try {
    return part !== undefined && file.readBlob<Partial<Evidence> | null>(part.data)?.checks?.[0] !== undefined;
  } catch (error) {
    // Damage is reported when the result is opened. The rest of the project must still be listed.
    if (error instanceof Refusal && error.code === 'invalid-project') return false;
    throw error;
  }
}

export function hasChecks(file: Connection, { id, finished }: { id: number; finished: string }): boolean {
  const answers = known.get(file) ?? new Map<string, boolean>();
  known.set(file, answers);
  const run = `${id} ${finished}`;
  if (!answers.has(run)) answers.set(run, readHasChecks(file, id));
  return answers.get(run)!;
}
