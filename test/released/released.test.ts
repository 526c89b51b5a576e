import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { startWorkbench } from '../main/support/fixtures';
import { describeContents } from './contents';
import { describeSurface } from './surface';

const linesOf = (name) => readFileSync(`test/released/${name}`, 'utf8').trim().split('\n');
const formats = readdirSync('test/released').flatMap((name) => /^(format-\d+)\.polewright\.gz$/.exec(name)?.[1] ?? []);

test.each(formats)('a project saved in %s opens whole', async (format) => {
  const { call, workbench } = startWorkbench();
  const bytes = new Uint8Array(gunzipSync(readFileSync(`test/released/${format}.polewright.gz`)));
  await call('uploadProject', { name: 'Old.polewright', bytes });
  expect(await describeContents(workbench)).toEqual(linesOf(`${format}.txt`));
});

test('released studies run, and every released flag, option, field and export is still there', async () => {
  const present = new Set(await describeSurface(linesOf('studies.jsonl').map((line) => JSON.parse(line))));
  expect(linesOf('surface.txt').filter((name) => !present.has(name))).toEqual([]);
});
