/** Creates and opens project files. A file that is foreign, newer or damaged is refused before anything writes to it. */
import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import type BetterSqlite from 'better-sqlite3';
import { Refusal, refuse } from '../../src-core/base/errors';
import { loadStart, replaceFile, withDraft } from '../../src-core/formats/disk';
import { APPLICATION_ID, MIGRATIONS } from './schema';

export type Database = BetterSqlite.Database;

/** better-sqlite3 13 crashes Node 20, which therefore loads version 12 under an alias. */
function connect(path: string, options?: BetterSqlite.Options): Database {
  const name = process.versions.node.startsWith('20.') ? 'better-sqlite3-node20' : 'better-sqlite3';
  const Driver = createRequire(import.meta.url)(name) as typeof BetterSqlite;
  return new Driver(path, options);
}

export function refuseDamaged(path: string, cause: string): never {
  refuse('invalid-project', `The project ${basename(path)} is damaged (${cause}). It was left as it is.`);
}

/** Another program kept the project locked for longer than we waited. */
export class ProjectBusy extends Refusal {
  constructor(name: string) {
    super(
      'file-system',
      `Another program is writing to ${name}. Try again when it has finished. The project is unchanged.`,
    );
  }
}

/** Rewords what SQLite reports, and passes anything else on. */
export function explainStoreError(error: unknown, path: string): unknown {
  const code = String((error as { code?: unknown })?.code);
  const name = basename(path);
  if (/^SQLITE_(BUSY|LOCKED)/.test(code)) return new ProjectBusy(name);
  const causes: [RegExp, string][] = [
    [/^SQLITE_FULL/, `The disk that holds ${name} is full.`],
    [/^SQLITE_(READONLY|CANTOPEN|PERM)/, `${name} or its folder cannot be written to. Save a copy elsewhere.`],
    [/^SQLITE_IOERR/, `The disk that holds ${name} reported an error, or is full.`],
    [/^SQLITE_TOOBIG/, `The data is too large for one entry of ${name}.`],
  ];
  const cause = causes.find(([pattern]) => pattern.test(code))?.[1];
  if (cause) return new Refusal('file-system', `${cause} The project is unchanged.`);
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code))
    return new Refusal('invalid-project', `The project ${name} is damaged. It was left as it is.`);
  return error;
}

/** Reads SQLite's 100-byte header (https://sqlite.org/fileformat2.html) without opening the database. */
function requireOurHeader(path: string, newestFormat: number): void {
  const header = loadStart(path, 100);
  if (header.toString('latin1', 0, 16) !== 'SQLite format 3\0' || header.readUInt32BE(68) !== APPLICATION_ID)
    refuse('invalid-project', `${basename(path)} is not a Polewright project. It was left as it is.`);
  const format = header.readUInt32BE(60);
  if (format > newestFormat) {
    refuse(
      'invalid-project',
      `${basename(path)} was saved by a newer Polewright (format ${format}; this one reads up to ${newestFormat}). ` +
        'Update Polewright to open it. It was left as it is.',
    );
  }
}

function migrate(database: Database, steps: readonly string[], from: number): void {
  database.transaction(() => {
    for (const step of steps.slice(from)) database.exec(step);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${steps.length}`);
  })();
}

function schemaOf(database: Database): { type: string; name: string; sql: string }[] {
  const query = "SELECT type, name, sql FROM sqlite_schema WHERE name NOT GLOB 'sqlite_*' ORDER BY name";
  return database.prepare(query).all() as ReturnType<typeof schemaOf>;
}

/** The schema must be exactly ours, so a stranger's file brings no trigger or view. Blobs have their own checksums. */
function requireSound(database: Database, steps: readonly string[]): void {
  const reference = connect(':memory:');
  migrate(reference, steps, 0);
  const expected = schemaOf(reference);
  reference.close();
  if (JSON.stringify(schemaOf(database)) !== JSON.stringify(expected))
    refuseDamaged(database.name, 'its tables are not those of its format');
  for (const { type, name } of expected) {
    if (type === 'table' && name !== 'blobs' && database.pragma(`quick_check(${name})`, { simple: true }) !== 'ok')
      refuseDamaged(database.name, `in its table of ${name}`);
  }
}

/** A journal that a crash left beside the old file would be rolled back into the new one. */
function replaceProject(path: string, write: (draft: string) => void): void {
  replaceFile(path, write);
  rmSync(`${path}-journal`, { force: true });
}

function writeEmptyProject(draft: string, path: string): void {
  let database: Database | undefined;
  try {
    database = connect(draft);
    database.pragma('auto_vacuum = FULL');
    migrate(database, MIGRATIONS, 0);
  } catch (error) {
    throw explainStoreError(error, path);
  } finally {
    database?.close();
  }
}

/** Replaces any file at `path`, which is only right when the user has agreed to that. It appears once it is complete. */
export function createProjectFile(path: string): void {
  replaceProject(path, (draft) => writeEmptyProject(draft, path));
}

/** The lock is held for one rename, so this is reached only if its holder has been suspended. */
const LOCK_WAIT_MS = 60_000;

/**
 * Renames the draft to `path` unless a file is there, and says whether it did. Node has no such rename, and FAT and many
 * shares have no hard links, so programs take turns by SQLite's lock on an empty file, which ends with its process.
 */
function renameIfAbsent(draft: string, path: string): boolean {
  const lockPath = `${path}.creation-lock`;
  let lock: Database | undefined;
  try {
    lock = connect(lockPath, { timeout: LOCK_WAIT_MS });
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
    if (existsSync(path)) return false;
    // Once the project is there, a journal beside it may be another program's, and in use.
    rmSync(`${path}-journal`, { force: true });
    renameSync(draft, path);
    return true;
  } catch (error) {
    if (existsSync(path)) return false;
    throw explainStoreError(error, path);
  } finally {
    lock?.close();
    // Any sooner, and one program could lock the removed file while another locks a new one.
    if (existsSync(path)) removeUnlessOpen(lockPath);
  }
}

function removeUnlessOpen(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // Windows keeps a file that another program has open. That program removes it in its turn.
  }
}

/**
 * Makes a project, empty or of the given `bytes`, unless a file is at `path`, and says whether it did. Of several
 * programs that try at once, exactly one does. The file appears once it is complete.
 */
export function createProjectIfAbsent(path: string, bytes?: Uint8Array): boolean {
  if (existsSync(path)) return false;
  return withDraft(path, (draft) => {
    if (bytes) writeFileSync(draft, bytes, { flush: true });
    else writeEmptyProject(draft, path);
    return renameIfAbsent(draft, path);
  });
}

export function copyProjectFile(database: Database, path: string): void {
  replaceProject(path, (draft) => void database.prepare('VACUUM INTO ?').run(draft));
}

/** An older format is first copied to NAME.format-N.backup, then migrated in one transaction. */
export function openProjectFile(path: string, steps: readonly string[] = MIGRATIONS): Database {
  if (!existsSync(path)) refuse('not-found', `The project ${path} does not exist.`);
  let database: Database | undefined;
  try {
    requireOurHeader(path, steps.length);
    database = connect(path, { fileMustExist: true, timeout: 3000 });
    // The default rollback journal, unlike a write-ahead log, leaves one complete file after every transaction.
    for (const setting of ['trusted_schema = OFF', 'foreign_keys = ON', 'synchronous = FULL']) database.pragma(setting);
    const format = database.pragma('user_version', { simple: true }) as number;
    if (format < 1) refuseDamaged(path, 'it names no format');
    requireSound(database, steps.slice(0, format));
    if (format < steps.length) {
      copyProjectFile(database, `${path}.format-${format}.backup`);
      migrate(database, steps, format);
    }
    return database;
  } catch (error) {
    database?.close();
    throw explainStoreError(error, path);
  }
}
