import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseModel } from '../../../src-core/models/model';
import { readResultPart } from '../../../src-main/store/results';
import { startWorkbench } from '../support/fixtures';
import { oscillator } from '../support/models';

const MARKUP = `"'><script>alert(1)</script><img src=x onerror=alert(1)>`;

/** A project whose stored values can be replaced at will, under sound checksums, as its maker could. */
async function forgedProject() {
  const { workbench, call, folder } = startWorkbench();
  await call('newProject', { name: 'Gift' });
  const model = await call('addModel', { name: MARKUP, model: oscillator() });
  const result = await call('runStudy', { model, analysis: 'lqr', options: { Q: 1, R: 1 } });
  const { file } = workbench;
  const forgeModel = (value) => file.run('UPDATE revisions SET data = ?', file.writeBlob(value));
  const forgePart = (name, change) =>
    file.run(
      'UPDATE result_parts SET data = ? WHERE name = ?',
      file.writeBlob(change(readResultPart(file, result, name))),
      name,
    );
  return { call, folder, file, model, result, forgeModel, forgePart };
}

test('a path in a project is never followed', async () => {
  const { call, folder, model, forgeModel } = await forgedProject();
  const path = join(folder, 'private.csv');
  writeFileSync(path, '1,0\n0,1\n');
  const study = { model, analysis: 'lqr', options: { Q: { file: path }, R: 1 } };
  await expect(call('runStudy', study)).rejects.toMatchObject({ field: 'options.Q' });
  writeFileSync(join(folder, 'logo.png'), readFileSync('resources/package/icon.png'));
  await call('setReport', { title: 'Gift', sections: [], logo: join(folder, 'logo.png') });
  await expect(call('exportReport', { format: 'pdf' })).rejects.toMatchObject({ field: 'report.logo' });
  forgeModel({ ...oscillator(), A: { file: path } });
  await expect(call('runStudy', { model, analysis: 'modes', options: {} })).rejects.toMatchObject({ field: 'model.A' });
});

test('a formula is never run as code, and a matrix that belies its size never reaches LAPACK', async () => {
  const { call, model, forgeModel } = await forgedProject();
  const { A } = parseModel({ kind: 'matrix', A: { rows: 2, cols: 2, i: [0, 1], j: [0, 1], v: [1, 2] } });
  const forgeries = [
    { kind: 'parametric-state-space', A: [['process.exit(1)']] },
    { kind: 'parametric-state-space', A: [['constructor']] },
    { kind: 'matrix', A: { rows: 900, cols: 900, data: new Float64Array(4) } },
    { kind: 'matrix', A: { rows: 2, cols: 2, re: new Float64Array(4), im: new Float64Array(1) } },
    { kind: 'matrix', A: { ...A, rowIndices: Int32Array.of(0, 1e6) } },
    { kind: 'matrix', A: { ...A, columnStarts: Int32Array.of(0, 5, 2) } },
    { kind: 'matrix', A: { ...A, data: new Float64Array(1) } },
  ];
  for (const forgery of forgeries) {
    forgeModel(forgery);
    await expect(call('runStudy', { model, analysis: 'modes', options: {} })).rejects.toMatchObject({
      code: 'invalid-model',
    });
  }
});

/** These choose how a thing is drawn, and the rest is shown. */
const KEYWORDS = ['type', 'style', 'scale', 'verdict', 'quantity'];

function withMarkup(value, name = '') {
  if (typeof value === 'string') return KEYWORDS.includes(name) ? value : value + MARKUP;
  if (Array.isArray(value)) return value.map((item) => withMarkup(item, name));
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withMarkup(item, key)]));
}

test('markup in any stored text stays text in a report', async () => {
  const { call, file, forgePart } = await forgedProject();
  for (const part of ['view', 'evidence']) forgePart(part, withMarkup);
  file.run('UPDATE items SET name = :MARKUP, notes = :MARKUP', { MARKUP });
  file.run('UPDATE results SET method = :MARKUP, backend = :MARKUP, version = :MARKUP', { MARKUP });
  const html = Buffer.from((await call('exportReport', { format: 'html' })).bytes).toString();
  expect(html).toContain('&#60;script');
  expect(html).not.toMatch(/<script|<img src=x/);
});
