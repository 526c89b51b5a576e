import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { MANUAL_PAGES } from './pages';

/** As GitHub names a heading's anchor. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

function isBroken(page, link) {
  const [file, anchor] = link.split('#');
  const target = file ? join(dirname(page), file) : page;
  if (!existsSync(target)) return true;
  if (!anchor) return false;
  const headings = [...readFileSync(target, 'utf8').matchAll(/^#+ (.*)/gm)];
  return !headings.some(([, heading]) => anchorOf(heading) === anchor);
}

test.each(MANUAL_PAGES)('the links of %s lead somewhere', (page) => {
  const prose = readFileSync(page, 'utf8').replace(/```[^]*?```|`[^`\n]*`/g, 'code');
  const links = [...prose.matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => link);
  expect(links.filter((link) => isBroken(page, link))).toEqual([]);
});
