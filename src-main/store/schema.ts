/** The project file's tables. A released step never changes: a new format is one more step. */

/** "PWRT", which tells a project from any other SQLite file. */
export const APPLICATION_ID = 0x50575254;

/** Step k takes a file from format k to format k + 1. `user_version` holds the format. */
export const MIGRATIONS: readonly string[] = [
  `
  -- Everything large is kept apart, so that listing a project reads only small rows.
  CREATE TABLE blobs (id INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, data BLOB NOT NULL) STRICT;

  -- What models, results and comparisons share. Items of one deletion carry its number until the project closes.
  CREATE TABLE items (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    tags TEXT NOT NULL DEFAULT '[]',
    notes TEXT NOT NULL DEFAULT '',
    created TEXT NOT NULL,
    deletion INTEGER
  ) STRICT;

  CREATE TABLE models (
    id INTEGER PRIMARY KEY REFERENCES items ON DELETE CASCADE,
    revision INTEGER NOT NULL,
    parent INTEGER REFERENCES results ON DELETE SET NULL,
    derived_index INTEGER
  ) STRICT;
  CREATE INDEX models_by_parent ON models (parent);

  CREATE TABLE revisions (
    model INTEGER NOT NULL REFERENCES models ON DELETE CASCADE,
    number INTEGER NOT NULL,
    kind TEXT NOT NULL,
    summary TEXT NOT NULL,
    variables TEXT NOT NULL,
    change TEXT NOT NULL,
    created TEXT NOT NULL,
    data INTEGER NOT NULL REFERENCES blobs,
    PRIMARY KEY (model, number)
  ) STRICT;
  CREATE INDEX revisions_by_data ON revisions (data);

  CREATE TABLE results (
    id INTEGER PRIMARY KEY REFERENCES items ON DELETE CASCADE,
    model INTEGER NOT NULL REFERENCES models ON DELETE CASCADE,
    revision INTEGER NOT NULL,
    analysis TEXT NOT NULL,
    seed INTEGER NOT NULL,
    method TEXT,
    backend TEXT NOT NULL,
    version TEXT NOT NULL,
    seconds REAL NOT NULL,
    finished TEXT NOT NULL,
    summary TEXT NOT NULL,
    doubtful INTEGER NOT NULL,
    figures TEXT NOT NULL,
    variables TEXT NOT NULL
  ) STRICT;
  CREATE INDEX results_by_model ON results (model);

  -- A result's options, fields, evidence, view and derived models, each read on its own.
  CREATE TABLE result_parts (
    result INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    name TEXT NOT NULL,
    data INTEGER NOT NULL REFERENCES blobs,
    PRIMARY KEY (result, name)
  ) STRICT;
  CREATE INDEX result_parts_by_data ON result_parts (data);

  -- Further models that a result's options name, such as test data or a controller.
  CREATE TABLE result_inputs (
    result INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    model INTEGER NOT NULL REFERENCES models ON DELETE CASCADE,
    revision INTEGER NOT NULL,
    PRIMARY KEY (result, model)
  ) STRICT;

  CREATE TABLE comparisons (id INTEGER PRIMARY KEY REFERENCES items ON DELETE CASCADE, results TEXT NOT NULL) STRICT;

  -- What a project has one of, by name: its report.
  CREATE TABLE documents (name TEXT PRIMARY KEY, data INTEGER NOT NULL REFERENCES blobs) STRICT;
  `,
];
