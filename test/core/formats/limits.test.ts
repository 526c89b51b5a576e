import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readBytes, readFile } from '../../../src-core/formats/read';
import { temporaryFolder } from '../../main/support/fixtures';
import { bytesOf, mat73, npy } from '../../support/sample-files';

test.each([
  ['a table', '1,2\n', 200],
  ['JSON', '{"A": [', 200],
  ['text', '%%MatrixMarket matrix array real general\n', 500],
  ['any file', 'MATLAB 5.0 MAT', 1000],
])('%s past its limit is refused by its first bytes', async (_, start, megabytes) => {
  const path = join(temporaryFolder(), 'large');
  writeFileSync(path, start);
  truncateSync(path, 1e6 * megabytes + 1);
  await expect(readFile(path)).rejects.toThrow(`the limit is ${megabytes} MB`);
});

const empty = { rows: 1e7, cols: 1e7, i: [], j: [], v: [] };

test.each([
  ['variables of a script', 'a = zeros(2500); b = a; c = a; d = a;\n'],
  ['blocks in brackets', 'a = zeros(2500); b = [a a a a];\n'],
  ['empty sparse matrices', JSON.stringify({ all: new Array(11).fill(empty) })],
])('many %s are held to a limit together', async (_, text) => {
  const outcome = await readBytes(bytesOf(text), 'file').then(({ warnings }) => warnings[0], String);
  expect(outcome).toMatch(/in all/);
});

test('an archive is refused by what it declares, before anything is unpacked', async () => {
  const bytes = Buffer.from(zipSync({ 'A.npy': npy('|i1', [20_000, 20_000], new Int8Array(1)) }));
  const sizeAt = bytes.indexOf('PK\x01\x02') + 24;
  bytes.writeUInt32LE(4e8, sizeAt);
  await expect(readBytes(bytes, 'a.npz')).rejects.toThrow(/20000 × 20000 numbers/);
  bytes.writeUInt32LE(2e9, sizeAt);
  await expect(readBytes(bytes, 'a.npz')).rejects.toThrow(/unpacked content is too large/);
});

test('a heap that would keep the HDF5 library in a loop is refused beforehand', async () => {
  const bytes = Buffer.from(
    await mat73((file) =>
      file.create_dataset({ name: 'A', data: Float64Array.of(1) }).create_attribute('MATLAB_class', 'double'),
    ),
  );
  const heap = bytes.indexOf('GCOL');
  await expect(readBytes(bytes.fill(0, heap + 16, heap + 32), 'a.mat')).rejects.toThrow(/heap has an impossible size/);
});
