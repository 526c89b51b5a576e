import { createCanvas } from '@napi-rs/canvas';
import { strFromU8, unzipSync } from 'fflate';
import { expect } from 'vitest';
import { oscillator } from '../main/support/models';
import { browserTest, eventually, importModel } from './support/suite';

browserTest('the composer orders sections and takes text and a logo; the preview is what is exported', async (app) => {
  const preview = app.page.frameLocator('iframe');
  const contents = async () =>
    (await preview.locator('nav a').allTextContents()).slice(0, 3).map((text) => text.slice(2));
  await importModel(app, 'plant', oscillator());
  await app.analyse('plant', 'modes');
  await app.analyse('plant', 'frequency-response');
  await app.button('Report').click();
  await app.button('Add all results').click();
  await app.type('Title', 'Rig <b>7</b>');
  await app.type('Author', 'Dynamics group');
  await app.upload('Choose a picture…', {
    name: 'logo.png',
    mimeType: 'image/png',
    buffer: createCanvas(40, 20).toBuffer('image/png'),
  });
  await app.button('Add text').click();
  await app.type('Heading', 'Findings');
  await app.type('Text', 'The damping is $\\zeta = 0.1$.');
  await app.button('Move Findings up').click();
  await app.button('Move Modes down').click();
  await eventually(contents).toEqual(['Findings', 'Modes', 'Frequency response']);
  await preview.getByRole('heading', { name: 'Rig <b>7</b>' }).waitFor();
  await preview.getByAltText('Logo').waitFor();

  const nyquist = preview.locator('figcaption', { hasText: 'Nyquist' });
  await nyquist.waitFor();
  await app.button('Frequency response plant', app.pane).click();
  await app.pane.getByRole('checkbox', { name: /Nyquist/ }).uncheck();
  await nyquist.waitFor({ state: 'detached' });

  const html = await app.download(() => app.button('Export as HTML').click());
  // Inside a picture, the ids of clipping paths differ from one drawing to the next.
  const withoutPictures = (page) => page.replace(/ src="data:[^"]*"/g, '');
  expect(withoutPictures(html.bytes.toString())).toBe(
    withoutPictures(await app.page.locator('iframe').getAttribute('srcdoc')),
  );
  const word = await app.download(() => app.button('Export as Word').click());
  expect(strFromU8(unzipSync(word.bytes)['word/document.xml'])).toContain('Dynamics group');
});
