import { expect } from 'vitest';
import { tower } from '../main/support/models';
import { browserTest, eventually, matFile, textFile } from './support/suite';

browserTest('one model from several files: a damaged one, an ambiguous one, a mismatch and a paste', async (app) => {
  const cut = await matFile('cut.mat', tower(5));
  await app.beginImport([
    { ...cut, buffer: cut.buffer.subarray(0, 200) },
    textFile('rig_M.csv', '2,0\n0,1\n'),
    textFile('rig_K.txt', '3,000\t-1,000\n-1,000\t1,000\n'),
    textFile('other.csv', '1,2,3\n4,5,6\n7,8,9\n'),
  ]);
  const submit = app.button('Import', app.dialog);
  await app.dialog.getByText(/cut\.mat .* cannot be read/).waitFor();
  await app.dialog.getByText('Answer the question').waitFor();
  expect(await submit.isDisabled()).toBe(true);
  await app.dialog.getByRole('button', { name: /3000/ }).click();
  await app.dialog.getByText('2 coordinates, 0 inputs').waitFor();

  await app.field('C').selectOption({ index: 3 });
  await app.dialog.getByText('C has the wrong size: it is 3 × 3, but must be 2 × 2').waitFor();
  expect(await submit.isDisabled()).toBe(true);
  await app.button('Remove other.csv').click();
  await app.button('Paste…').click();
  await app.dialog.getByLabel('Name of the matrix').fill('C');
  await app.dialog.getByLabel('Cells from a spreadsheet').fill('0.5\t0\n0\t0.5');
  await app.button('Add').click();
  await eventually(() => app.field('C').inputValue()).toContain('"C"');

  await app.type('Inputs at', '7');
  await app.dialog.getByText('There is no coordinate 7').waitFor();
  await app.type('Inputs at', '2');
  await app.type('Outputs at', '1, 2');
  await app.dialog.getByText('2 coordinates, 1 input, 2 outputs').waitFor();
  await app.dialog.getByLabel('Name').fill('Rig');
  await app.finishImport();
  // det(K - ω²M) = 2ω⁴ - 5000ω² + 2e6 vanishes at ω² = 500.
  expect(await app.analyse('Rig', 'modes')).toContain('22.36 rad/s');
});

browserTest('a dropped file is imported, and a copy of the project opens again by upload', async (app) => {
  const dataTransfer = await app.page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['A = [0 1; -9 -0.6]; B = [0; 1]; C = [1 0];'], 'plant.m'));
    return transfer;
  });
  await app.main.dispatchEvent('drop', { dataTransfer });
  await app.finishImport();
  const copy = await app.download(() => app.choose('Project plant', 'Save a copy'));
  await app.choose('Project plant', 'Close project');
  await app.button(/^Open/).click();
  await app.upload('Choose a file…', textFile('notes.polewright', 'Not a project'));
  await app.dialog.getByText('is not a Polewright project').waitFor();
  await app.upload('Choose a file…', { name: copy.name, mimeType: 'application/octet-stream', buffer: copy.bytes });
  await app.button('Project plant copy').waitFor();
  await app.item('plant').waitFor();
});
