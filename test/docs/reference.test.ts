import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { referencePages } from './reference-pages';

const pages = await referencePages();

test.each(Object.keys(pages))('the reference page "%s" is up to date; `npm run docs` rewrites it', async (name) => {
  await expect(pages[name]).toMatchFileSnapshot(`../../docs/reference/${name}.md`);
});

test('no reference page has outlived its declarations', () => {
  expect(readdirSync('docs/reference').filter((file) => !pages[file.replace('.md', '')])).toEqual([]);
});
