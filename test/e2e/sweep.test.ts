import { expect } from 'vitest';
import { browserTest, eventually } from './support/suite';

browserTest('a model is built from parameters, drawn, and swept', async (app) => {
  await app.newProject('Built');
  await app.newModel('network');
  const before = await app.picture('drawing');
  await app.button('Add to Springs').click();
  await app.type('From of Springs 3', 'ground');
  await app.type('To of Springs 3', 'absorber');
  await app.type('Stiffness of Springs 3', 'k / 100');
  await eventually(() => app.picture('drawing')).not.toBe(before);
  await app.button('Save as revision 2').click();
  await app.main.getByText('3 springs').waitFor();

  await app.openForm('Masses, springs and dampers', 'sweep');
  await app.field('Analysis').selectOption('norms');
  await app.field('Parameter of Grid 1').selectOption('ratio');
  await app.type('Values of Grid 1', '-1, 0.05, 0.1, 0.2');
  expect(await app.run()).toMatch(/^3 of 4 points over ratio\. H∞ norm runs from/);
  await app.main.getByText('1 point failed').waitFor();
});
