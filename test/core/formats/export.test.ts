import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, expect, test } from 'vitest';
import { exportData, exportToDisk } from '../../../src-core/formats/export';
import { readBytes } from '../../../src-core/formats/read';
import { fromParts } from '../../../src-core/linalg/complex-matrix';
import { fromRows } from '../../../src-core/linalg/matrix';
import * as sparse from '../../../src-core/linalg/sparse/matrix';
import { parseModel } from '../../../src-core/models/model';
import { numbersOf } from '../../support/sample-files';

const folder = mkdtempSync(join(tmpdir(), 'polewright-'));
afterAll(() => rmSync(folder, { recursive: true }));

const K = fromRows([
  [0.1, -1 / 3, 1e-300],
  [2, 5e22, 6],
]);
const FIELDS = {
  K,
  Z: fromParts(
    K,
    fromRows([
      [1, 2, 3],
      [4, 5, -6],
    ]),
  ),
  S: sparse.from(
    fromRows([
      [0, 7],
      [0, 0],
      [-8, 0],
    ]),
  ),
  poles: [
    { re: -1, im: 2 },
    { re: -3, im: 0 },
  ],
  response: { shape: [2, 3, 2], data: Float64Array.from({ length: 12 }, (_, k) => k) },
  margin: Infinity,
  steps: [
    { error: 0.5, name: 'Δ' },
    { error: 0.25, name: '=1+1' },
  ],
  method: 'robust',
};

const has = (command: string, ...options: string[]) => spawnSync(command, options).status === 0;
const textOf = async (data, name) => strFromU8((await exportData(data, name))[0].bytes);

test.each(['mat', 'npz', 'csv', 'xlsx', 'm', 'json'])(
  'matrices come back from .%s with every digit',
  async (ending) => {
    const [{ bytes }] = await exportData({ K, Z: FIELDS.Z, S: FIELDS.S }, `out.${ending}`);
    const { variables } = await readBytes(bytes, 'out');
    expect(variables.map(({ name, matrix }) => [name, numbersOf(matrix)])).toEqual(
      ['K', 'Z', 'S'].map((name) => [name, numbersOf(FIELDS[name])]),
    );
  },
);

test.each(['csv', 'xlsx', 'json'])('measurements come back from .%s with names and units', async (ending) => {
  const model = parseModel({
    kind: 'measurements',
    variables: ['flow', 'head'],
    units: ['m³/h', 'm'],
    points: [
      [1.5, 2],
      [3, 'NaN'],
    ],
  });
  expect((await readBytes((await exportData(model, `out.${ending}`))[0].bytes, 'out')).models[0].model).toEqual(model);
});

test.skipIf(!has('python3', '-c', 'import scipy'))(
  'SciPy reads MAT, NPZ, Matrix Market and Python text unchanged',
  async () => {
    for (const ending of ['mat', 'npz', 'mtx', 'py']) await exportToDisk(FIELDS, join(folder, `out.${ending}`));
    await exportToDisk({ kind: 'matrix', A: sparse.identity(3000) }, join(folder, 'large.npz'));
    const script = `
import numpy as np, runpy, scipy.io, scipy.sparse
K = np.array([[0.1, -1 / 3, 1e-300], [2, 5e22, 6]])
want = dict(K=K, Z=K + 1j * np.array([[1, 2, 3], [4, 5, -6]]), S=[[0, 7], [0, 0], [-8, 0]], poles=[-1 + 2j, -3], margin=np.inf, steps_error=[0.5, 0.25])
mat, npz, text = scipy.io.loadmat('out.mat'), np.load('out.npz'), runpy.run_path('out.py')
for found in mat, npz, text, {name: scipy.io.mmread(f'out-{name}.mtx') for name in want}:
    for name, value in want.items():
        got = found[name].toarray() if scipy.sparse.issparse(found[name]) else found[name]
        assert np.array_equal(np.squeeze(got), value), name
for found in mat, npz, text:
    assert np.array_equal(found['response'], np.arange(12).reshape(2, 3, 2))
assert scipy.sparse.issparse(mat['S']) and mat['method'][0] == npz['method'] == 'robust'
assert mat['steps_name'][0, 0][0] == npz['steps_name'][0] == '\\u0394'
assert scipy.sparse.load_npz('large.npz').trace() == 3000`;
    const { status, stderr } = spawnSync('python3', ['-c', script], { cwd: folder, encoding: 'utf8' });
    expect(status, stderr).toBe(0);
  },
);

test.skipIf(!has('gcc', '--version'))('a C header compiles and holds the gain, whatever the warnings say', async () => {
  await exportToDisk({ ...FIELDS, warnings: ['a */ b \\'] }, join(folder, 'gain.h'));
  writeFileSync(
    join(folder, 'main.c'),
    '#include "gain.h"\nint main(void) { return !(K[0][1] == -1.0 / 3 && response[1][0][1] == 7 && poles_im[0] == 2); }\n',
  );
  const { status, stderr } = spawnSync('gcc', ['-std=c99', '-pedantic-errors', 'main.c', '-o', 'main'], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  expect(has(join(folder, 'main'))).toBe(true);
});

test('a name that begins with = stays text in a spreadsheet', async () => {
  expect(await textOf(FIELDS, 'out.csv')).toContain("steps_name,'=1+1");
  const parts = Object.values(unzipSync((await exportData(FIELDS, 'out.xlsx'))[0].bytes)).map((part) =>
    strFromU8(part),
  );
  expect(parts.join()).toContain('=1+1');
  expect(parts.join()).not.toContain('<f>');
});

test('fields can be picked, and a wrong ending or field is refused', async () => {
  expect(await exportData(FIELDS, 'gain.mtx', ['K'])).toMatchObject([{ name: 'gain.mtx' }]);
  await expect(exportData(FIELDS, 'gain.xls')).rejects.toThrow(/Use one of .mat/);
  await expect(exportData(FIELDS, 'gain.mat', ['pole'])).rejects.toThrow(/Did you mean "poles"/);
});
