import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import typescript from 'typescript';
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

test("the library's types give each analysis's options and result fields, and still take any study", () => {
  const folder = temporaryFolder();
  copyFileSync('out/node/library.d.ts', join(folder, 'polewright.d.ts'));
  const program = `
    import { runStudy, type Json, type OptionsOf, type Result, type Study } from './polewright';
    declare const model: object;
    const { K, warnings } = await runStudy({ analysis: 'lqr', model, options: { Q: 1, R: [[2]] } });
    const gain: number = K[0][0] + warnings.length;
    // @ts-expect-error A gain is a matrix.
    const text: string = K;
    // @ts-expect-error No such method.
    const reduction: OptionsOf<'reduce'> = { order: 2, method: 'balance' };
    // @ts-expect-error No such option.
    const regulator: OptionsOf<'lqr'> = { R: 1, S: 1 };
    declare const study: Study;
    const loose: Json = (await runStudy(study)).anything;
    const plain: Result = await runStudy({ analysis: 'norms', model });`;
  writeFileSync(join(folder, 'program.ts'), program);
  const settings = { strict: true, target: 'es2022', module: 'preserve', lib: ['es2022'], types: [] };
  const { options } = typescript.convertCompilerOptionsFromJson(settings, folder);
  const faults = typescript.getPreEmitDiagnostics(typescript.createProgram([join(folder, 'program.ts')], options));
  expect(faults.map(({ messageText }) => typescript.flattenDiagnosticMessageText(messageText, ' '))).toEqual([]);
});
