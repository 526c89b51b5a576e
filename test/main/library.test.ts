import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listAnalyses, readFile, runStudy } from '../../src-main/library';
import { temporaryFolder } from './support/fixtures';

test('the library reads a file, runs a study that names it, and lists the analyses', async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'plant.m'), 'A = [0 1; -4 0];\n');
  expect((await readFile(join(folder, 'plant.m'))).variables.A[1]).toEqual([-4, 0]);
  const study = { analysis: 'modes', model: { kind: 'state-space', A: { file: 'plant.m', variable: 'A' } } };
  expect((await runStudy(study, { folder })).poles.im.map(Math.abs)[0]).toBeCloseTo(2, 12);
  await expect(runStudy({ ...study, analysis: 'mode' }, { folder })).rejects.toMatchObject({ code: 'invalid-study' });
  expect((await listAnalyses()).map(({ id }) => id)).toContain('margins');
});
