import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { saveBytes } from '../../../src-core/formats/disk';
import { checkModel } from '../../../src-main/jobs/tasks/models';
import { Connection } from '../../../src-main/store/connection';
import { listContents } from '../../../src-main/store/contents';
import { deleteItem, duplicateItem, purgeDeleted } from '../../../src-main/store/items';
import { addModel, readModel } from '../../../src-main/store/models';
import { createProjectFile, openProjectFile } from '../../../src-main/store/project-file';
import { MIGRATIONS } from '../../../src-main/store/schema';
import { temporaryFolder } from '../support/fixtures';
import { oscillator, tower } from '../support/models';

function savedProject(model = tower(30)) {
  const path = join(temporaryFolder(), 'test.polewright');
  createProjectFile(path);
  const file = new Connection(path);
  const id = addModel(file, 'Tower', checkModel({ model }), 'Created');
  file.close();
  return { path, id };
}

function tamper(path, sql) {
  const database = openProjectFile(path);
  database.exec(sql);
  database.close();
}

const changeBytes = (change) => (path) => writeFileSync(path, change(readFileSync(path)));

test('a closed project is one file, and gives its matrices back exactly', () => {
  const model = { kind: 'matrix', A: { rows: 3, cols: 3, i: [0, 2], j: [1, 2], v: [Math.PI, 5e-324] } };
  const { path, id } = savedProject(model);
  expect(readdirSync(dirname(path))).toEqual(['test.polewright']);
  const file = new Connection(path);
  expect(readModel(file, id).model).toEqual(checkModel({ model }).model);
  file.close();
});

describe('a file is refused untouched', () => {
  test.each([
    ['that is empty', changeBytes(() => ''), /not a Polewright project/],
    ['that is text', changeBytes(() => 'A = [1 2]'), /not a Polewright project/],
    ["that is another program's database", (path) => tamper(path, 'PRAGMA application_id = 7'), /not a Polewright/],
    ['of a newer format', (path) => tamper(path, 'PRAGMA user_version = 99'), /newer Polewright \(format 99/],
    ['that is cut off', changeBytes((bytes) => bytes.subarray(0, bytes.length / 2)), /damaged/],
    ['with overwritten tables', changeBytes((bytes) => bytes.fill(0xff, 3 * 4096, 12 * 4096)), /damaged/],
    [
      'that brings a trigger',
      (path) => tamper(path, 'CREATE TRIGGER extra AFTER INSERT ON items BEGIN DELETE FROM blobs; END'),
      /damaged/,
    ],
  ])('%s', (_, spoil, message) => {
    const { path } = savedProject();
    spoil(path);
    const before = readFileSync(path);
    expect(() => new Connection(path)).toThrow(message);
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(dirname(path))).toHaveLength(1);
  });
});

test('a flipped bit in a matrix is found when it is read', () => {
  const { path, id } = savedProject(oscillator(1234.5));
  const bytes = readFileSync(path);
  bytes[bytes.indexOf(Buffer.from(Float64Array.of(-1234.5).buffer)) + 6] ^= 1;
  writeFileSync(path, bytes);
  const file = new Connection(path);
  expect(() => readModel(file, id)).toThrow(/checksum/);
  file.close();
});

test('an older format is backed up and then migrated', () => {
  const { path, id } = savedProject();
  const database = openProjectFile(path, [...MIGRATIONS, 'ALTER TABLE items ADD COLUMN colour TEXT']);
  expect(database.pragma('user_version', { simple: true })).toBe(MIGRATIONS.length + 1);
  expect(database.prepare('SELECT name, colour FROM items').all()).toEqual([{ name: 'Tower', colour: null }]);
  database.close();
  const backup = new Connection(`${path}.format-${MIGRATIONS.length}.backup`);
  expect(readModel(backup, id).summary).toMatch(/^60 states/);
  backup.close();
});

test('a migration that fails leaves the old format whole', () => {
  const { path } = savedProject();
  const before = readFileSync(path);
  expect(() => openProjectFile(path, [...MIGRATIONS, 'DROP TABLE documents; NOT SQL'])).toThrow();
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('a transaction that fails changes nothing', () => {
  const file = new Connection(savedProject().path);
  const change = () => {
    addModel(file, 'Second', checkModel({ model: oscillator() }), 'Created');
    deleteItem(file, 999);
  };
  expect(() => file.transaction(change)).toThrow(/no such item/);
  expect(listContents(file).models.map(({ name }) => name)).toEqual(['Tower']);
  file.close();
});

test('a purge frees the space, but not numbers that a duplicate shares', () => {
  const { path, id } = savedProject(tower(100));
  const full = readFileSync(path).length;
  const file = new Connection(path);
  const copy = duplicateItem(file, id, 'Copy');
  deleteItem(file, id);
  purgeDeleted(file);
  expect(readModel(file, copy).model.A.rows).toBe(200);
  deleteItem(file, copy);
  purgeDeleted(file);
  file.close();
  expect(readFileSync(path).length).toBeLessThan(full - 300_000);
});

test('a file that cannot be written is refused with the cause, and leaves no draft', () => {
  const folder = temporaryFolder();
  expect(() => createProjectFile(join(folder, 'missing', 'a.polewright'))).toThrow(/no such file or folder/);
  expect(() => saveBytes(join(folder, 'missing', 'a.csv'), '1')).toThrow(/no such file or folder/);
  expect(existsSync(join(folder, 'missing'))).toBe(false);
});
