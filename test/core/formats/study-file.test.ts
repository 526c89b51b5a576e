import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { saveBytes } from '../../../src-core/formats/disk';
import { exportToDisk } from '../../../src-core/formats/export';
import { loadStudyFile } from '../../../src-core/formats/study-file';
import { fromRows } from '../../../src-core/linalg/matrix';

const folder = mkdtempSync(join(tmpdir(), 'polewright-'));
const [A, B] = [
  fromRows([
    [0, 1],
    [-4, -1],
  ]),
  fromRows([[0], [1]]),
];

beforeAll(async () => {
  mkdirSync(join(folder, 'data'));
  await exportToDisk({ A, B }, join(folder, 'data', 'plant.mat'));
  writeFileSync(join(folder, 'gain.csv'), '1,234;2\n');
});
afterAll(() => rmSync(folder, { recursive: true }));

function load(content) {
  const path = join(folder, 'study.json');
  writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return loadStudyFile(path);
}

test('references stand anywhere, and a file is read once', async () => {
  const reference = { file: 'data/plant.mat', variable: 'A' };
  const { study } = await load({
    model: { A: reference },
    options: { list: [{ deep: { ...reference, file: 'data\\plant.mat' } }] },
  });
  expect(study.model.A).toEqual(A);
  expect(study.options.list[0].deep).toBe(study.model.A);
});

test('a file stands for a whole model', async () =>
  expect((await load({ model: { file: 'data/plant.mat' } })).study.model).toEqual({ kind: 'state-space', A, B }));

test('several files make one model, and an exported model comes back whole', async () => {
  await exportToDisk({ A, B }, join(folder, 'plant.mtx'));
  expect((await load({ model: { file: ['plant-A.mtx', 'plant-B.mtx'] } })).study.model).toEqual({
    kind: 'state-space',
    A,
    B,
  });
  const model = { kind: 'state-space', A, B, dt: 0.1, inputNames: ['force'] };
  await exportToDisk(model, join(folder, 'plant.json'));
  expect((await load({ model: { file: 'plant.json' } })).study.model).toEqual(model);
});

test('a reference carries the option that settles an ambiguous table', async () => {
  await expect(load({ options: { K: { file: 'gain.csv' } } })).rejects.toMatchObject({
    code: 'ambiguous-file',
    field: 'options.K',
  });
  expect((await load({ options: { K: { file: 'gain.csv', decimal: 'comma' } } })).study.options.K).toEqual(
    fromRows([[1.234, 2]]),
  );
});

test.each([Buffer.from('\ufeff{"title": "Ω"}'), Buffer.from('\ufeff{"title": "Ω"}\r\n', 'utf16le')])(
  'a byte-order mark and UTF-16 open (%#)',
  async (bytes) => expect((await load(bytes)).study).toEqual({ title: 'Ω' }),
);

test.each([
  [
    { model: { A: { file: 'data/plant.mat', variable: 'a' } } },
    /^model.A: plant.mat has no variable "a". Did you mean "A"/,
  ],
  [{ model: { A: { file: 'data/plant.mat' } } }, /name a "variable": A, B/],
  [{ model: { A: { file: 'none.mat' } } }, /none.mat: there is no such file/],
  ['{\n "a": [1, 2,]\n}', /line 2, column 13 it has "\]" where a value belongs/],
  ['{\n "a": 1\n "b": 2}', /line 3, column 2.*a comma/],
  ['{“a”: 1}', /straight double quotation marks/],
  ['{"file": "C:\\data"}', /backslash written twice/],
  ['{"a": [1', /it ends/],
  ['['.repeat(65), /nested more than 64/],
])('%j is refused with its place', (content, message) => expect(load(content)).rejects.toThrow(message));

test('a save that fails leaves nothing behind', () => {
  expect(() => saveBytes(join(folder, 'data'), 'text')).toThrow(/Cannot write/);
  expect(readdirSync(folder).filter((name) => name.endsWith('.draft'))).toEqual([]);
});
