import { expect } from 'vitest';
import { toRows } from '../../src-core/linalg/matrix';
import { modesOfChain, shearMatrix } from '../support/inverse';
import { universal } from '../support/sample-files';
import { browserTest, textFile } from './support/suite';

const masses = [11, 11, 8];

/** The modes of a frame whose lowest storey is 15 % softer than designed. */
function testFile() {
  const { eigenvalues, shapes } = modesOfChain(shearMatrix([0.85 * 50e3, 42e3, 33e3]), masses, [0, 1, 2], 0);
  const modes = eigenvalues.map(({ im }, j) =>
    universal.mode(
      im / (2 * Math.PI),
      0.01,
      toRows(shapes).map((row) => [row[j], 0, 0]),
    ),
  );
  return textFile('test.unv', [universal.nodes([1, 2, 3].map((z) => [0, 0, z])), ...modes].join(''));
}

browserTest('M, K and a modal test lead to the soft storey, and to a model with a response', async (app) => {
  await app.newProject('Frame');
  await app.beginImport(
    textFile('frame.m', 'M = [11 0 0; 0 11 0; 0 0 8]; K = [92e3 -42e3 0; -42e3 75e3 -33e3; 0 -33e3 33e3];'),
  );
  await app.finishImport();

  for (const [analysis, advice] of [
    ['correlate', /^Import measured modes\. /],
    ['update-model', /^Import measured modes, or type measured frequencies/],
  ]) {
    await expect(app.analyse('frame', analysis)).rejects.toThrow(advice);
  }
  expect(await app.page.getByRole('treeitem').count()).toBe(1);
  await app.type('Frequencies', '27, 73, 103');
  await app.button('Run').click();
  await app.item('Update from a test').waitFor();
  await app.pane.getByLabel('Frequencies').first().fill('');
  await app.button('Run again').click();
  await app.pane.getByRole('alert').getByText('compared with itself').waitFor();

  await app.beginImport(testFile());
  await app.finishImport();

  await app.openForm('frame', 'correlate');
  expect(await app.run()).toMatch(/3 of 3 modes paired.* off by up to [1-9]/);
  await app.pointIn('mac', 0.5, 0.5);

  await app.openForm('frame', 'update-model');
  await app.type('Name of Springs 1', 'The lowest storey');
  expect(await app.run()).toMatch(/The lowest storey is 15.0 % softer; the others are unchanged/);
  await app.button('Save as a model').click();
  await app.main.getByText('3 coordinates, 3 inputs, 3 outputs').waitFor();
  await app.analyse('frame, updated', 'frequency-response');
  await app.picture('bode');

  // Of two tests, neither is chosen unasked.
  await app.beginImport(testFile());
  await app.finishImport();
  await expect(app.analyse('frame', 'correlate')).rejects.toThrow(/^Choose measured modes\. /);
});
