import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { linspace } from '../../../src-core/linalg/vector';
import { JobList } from '../../../src-main/jobs/job-list';
import { Pool } from '../../../src-main/jobs/pool';

const folder = mkdtempSync(join(tmpdir(), 'polewright-sweep-'));
afterAll(() => rmSync(folder, { recursive: true }));

const sweepOver = (values) => ({
  analysis: 'sweep',
  seed: 1,
  model: { kind: 'parametric-state-space', parameters: { a: 1 }, A: [['-1 / a']], B: [[1]], C: [[1]] },
  options: { study: { analysis: 'norms' }, grid: [{ parameter: 'a', values: [...values] }], figure: 'hInfinity' },
});

function polewright(...words) {
  try {
    return execFileSync(process.execPath, [resolve('out/node/cli.js'), ...words, '--json'], {
      cwd: folder,
      encoding: 'utf8',
    });
  } catch (error) {
    return error.stdout;
  }
}

test('points that are split, run apart and collected give the sweep of the threads', () => {
  writeFileSync(join(folder, 'sweep.json'), JSON.stringify(sweepOver([2, 0, -3, 5])));
  expect(JSON.parse(polewright('run', 'sweep.json', '--split', 'points'))).toEqual({ points: 4 });
  expect(polewright('run', 'sweep.json', '--split', 'points')).toMatch(/holds the points of a sweep already/);
  const runPoint = (k, to = k) =>
    writeFileSync(join(folder, `points/point-${to}.result.json`), polewright('run', `points/point-${k}.json`));
  const collected = () => JSON.parse(polewright('run', 'sweep.json', '--collect', 'points')).result;
  [1, 2].forEach((k) => runPoint(k));
  runPoint(1, 3);
  expect(collected()).toMatchObject({
    status: ['done', 'failed', 'failed', 'missing'],
    failures: [{ point: 1 }, { message: expect.stringMatching(/another sweep/) }],
  });
  [3, 4].forEach((k) => runPoint(k));
  const threaded = JSON.parse(polewright('run', 'sweep.json')).result;
  expect(threaded.quantities[0].values).toEqual([expect.closeTo(2, 9), null, 'Infinity', expect.closeTo(5, 9)]);
  expect(collected()).toEqual(threaded);
});

test('a cancelled sweep keeps the points that it has', async () => {
  const pool = new Pool(resolve('out/node/worker.js'), 2);
  const jobs = new JobList(pool, ([job]) => job?.fraction > 0.002 && jobs.cancel(job.id));
  try {
    const { fields, evidence } = await jobs.runInParts('Model', sweepOver(linspace(1, 2, 5000)));
    expect(fields.status.filter((state) => state === 'done').length).toBeGreaterThanOrEqual(10);
    expect(fields.status.at(-1)).toBe('missing');
    expect(evidence.warnings.join()).toMatch(/incomplete/);
  } finally {
    await pool.close();
  }
});
