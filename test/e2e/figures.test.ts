import { expect } from 'vitest';
import { tower } from '../main/support/models';
import { browserTest, eventually, importModel } from './support/suite';

browserTest('the Hankel chart picks the order, and a dragged pole changes the gain', async (app) => {
  const { mouse } = app.page;
  await importModel(app, 'tower', tower(10));
  const reduced = await app.analyse('tower', 'reduce', { Order: '4' });
  await mouse.click(...(await app.pointIn('hankel', 0.8, 0.6)));
  await app.page.getByText('Preview, not saved').waitFor();
  const order = await app.field('Order').inputValue();
  expect(Number(order)).toBeGreaterThan(10);
  expect(await app.summary()).toContain(`20 states to ${order}`);
  await app.button('Discard').click();
  await eventually(() => app.summary()).toBe(reduced);

  const placed = await app.analyse('tower', 'place-poles');
  await app.pointIn('pole-map', 0.5, 0.5);
  const [step, damping] = [await app.picture('step'), Number(await app.field('Damping of mode 1').inputValue())];
  const handles = app.page.getByRole('button', { name: /^Wanted pole/ });
  const { x, y } = await handles.first().boundingBox();
  await mouse.move(x + 10, y + 10);
  await mouse.down();
  await mouse.move(x - 40, y + 10, { steps: 5 });
  await eventually(() => app.summary()).not.toBe(placed);
  await mouse.up();
  expect(Number(await app.field('Damping of mode 1').inputValue())).toBeGreaterThan(1.2 * damping);
  const [upper, lower] = await handles.evaluateAll((all) => all.map((handle) => handle.ariaLabel));
  expect(lower).toBe(upper.replace(' + ', ' - '));
  await eventually(() => app.picture('step')).not.toBe(step);
  // Once the drag rests, the cloud of plant errors fills in.
  await app.page.locator('[data-draft]').waitFor({ state: 'detached' });
  await app.button('Keep').click();
  await app.button('Compare').waitFor();
  await app.page.reload();
  await app.item('Place poles').click();
  await app.page.getByRole('button', { name: upper }).waitFor();
});

browserTest('the mode table moves modes; shapes move; a branch of the root locus closes the loop', async (app) => {
  await app.openExample('Actively damped beam');
  await app.page.locator('[data-table=modes] tbody tr').nth(2).click();
  expect(await app.field('Mode').inputValue()).toBe('2');
  const moment = await app.picture('mode-shapes');
  await eventually(() => app.picture('mode-shapes')).not.toBe(moment);

  await app.item('Three modes at 10 %').click();
  await app.type('Damping of mode 4', '5');
  await eventually(() => app.summary()).toMatch(/^8 poles placed/);

  await app.newModel('transfer-function');
  await app.type('Denominator', '1 3 2 0');
  await app.button('Save as revision 2').click();
  await app.analyse('Transfer function', 'root-locus');
  // The real branch runs along the middle of the map.
  await app.page.mouse.click(...(await app.pointIn('root-locus', 0.25, 0.48)));
  await app.figure('step').waitFor();
  await app.main.getByText(/^Closed loop at gain/).waitFor();
  expect(Number(await app.field('Close the loop at').inputValue())).toBeGreaterThan(0);
});

const twoByTwo = (stiffness) => ({
  ...tower(2, stiffness),
  B: [
    [0, 0],
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  C: [
    [1, 0, 0, 0],
    [0, 1, 0, 0],
  ],
});

browserTest('figures zoom and export, and the read-outs of a comparison are linked', async (app) => {
  const { mouse } = app.page;
  await app.page.setViewportSize({ width: 1280, height: 2000 });
  await importModel(app, 'soft', twoByTwo(100));
  await importModel(app, 'stiff', twoByTwo(40_000));
  await app.analyse('soft', 'frequency-response');
  await app.overlay('stiff');
  await app.page.locator('[data-table=compared-values]').getByText('stiff').waitFor();
  await app.button('Run over one range').click();
  await app.button('Run over one range').waitFor({ state: 'detached' });

  await app.pointIn('singular-values', 0.5, 0.5);
  const [bode, other] = [await app.picture('bode'), await app.picture('singular-values')];
  await mouse.move(...(await app.pointIn('bode', 0.4, 0.3)), { steps: 2 });
  await eventually(() => app.picture('singular-values')).not.toBe(other);

  await mouse.down();
  await mouse.move(...(await app.pointIn('bode', 0.7, 0.4)), { steps: 3 });
  await mouse.up();
  await app.button('Reset the view').click();
  await eventually(() => app.picture('bode')).toBe(bode);
  await app.field('Channel of Bode plot').selectOption({ index: 1 });
  await eventually(() => app.picture('bode')).not.toBe(bode);

  const exported = async (format) =>
    (await app.download(() => app.choose('Export Bode plot', format))).bytes.toString('latin1');
  expect(await exported('.svg')).toMatch(/^<svg/);
  expect(await exported('.png')).toMatch(/^.PNG/);
  expect(await exported('.csv')).toMatch(/soft.*Magnitude.*stiff/);
});
