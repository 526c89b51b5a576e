import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { expect, onTestFinished, test, vi } from 'vitest';
import { JobList } from '../../../src-main/jobs/job-list';
import { Pool } from '../../../src-main/jobs/pool';
import work from '../../../src-main/jobs/worker';

function startJobs(threads: number) {
  const pool = new Pool(resolve('test/main/support/unruly-worker.js'), threads);
  onTestFinished(() => pool.close());
  const list = new JobList(pool, () => {});
  return { list, run: (input) => list.run(input, 'checkModel', input) };
}

test('a worker that dies fails its job and nothing else', async () => {
  const { list, run } = startJobs(2);
  const [beside, dying, queued] = await Promise.allSettled([run('beside'), run('die'), run('queued')]);
  expect([beside.value, queued.value]).toEqual(['beside', 'queued']);
  expect(dying.reason.message).toMatch(/thread stopped/);
  expect(await run('later')).toBe('later');
  expect(list.jobs).toEqual([]);
});

test('a job shows its progress, and cancelling it lets the queue go on', async () => {
  const { list, run } = startJobs(1);
  const outcomes = Promise.allSettled([run('spin'), run('never'), run('next')]);
  await vi.waitUntil(() => list.jobs[0].fraction, { timeout: 60_000 });
  expect(list.jobs).toMatchObject([
    { state: 'running', message: 'Half way' },
    { state: 'queued' },
    { state: 'queued' },
  ]);
  for (const { id } of list.jobs.slice(0, 2).reverse()) list.cancel(id);
  expect((await outcomes).map(({ value, reason }) => value ?? reason.code)).toEqual(['cancelled', 'cancelled', 'next']);
});

test('a refusal keeps its code and field across threads', async () => {
  await expect(startJobs(1).run('refuse')).rejects.toMatchObject({
    name: 'Refusal',
    code: 'singular',
    field: 'model.E',
  });
});

test('a matrix that cannot be allocated is told as a lack of memory', async () => {
  const port = { postMessage() {} };
  const input = {
    get model() {
      return new ArrayBuffer(2 ** 52);
    },
  };
  expect(await work({ name: 'checkModel', input, port })).toMatchObject({ failure: { code: 'too-large' } });
});

test('a large model moves to the thread and back, and the pool goes on', async () => {
  const pool = new Pool(resolve('out/node/worker.js'), 1);
  onTestFinished(() => pool.close());
  const matrix = (order) => ({
    kind: 'matrix',
    A: { rows: order, cols: order, data: new Float64Array(order ** 2).fill(7) },
  });
  const [large, small] = [matrix(1500), matrix(3)];
  const answers = await Promise.all(
    [large, small].map((model) => pool.run('checkModel', { model }, { handOver: model })),
  );
  expect([large, small].map(({ A }) => A.data.length)).toEqual([0, 9]);
  expect(answers.map(({ model }) => [model.A.data.length, model.A.data.at(-1)])).toEqual([
    [1500 ** 2, 7],
    [9, 7],
  ]);
});

// Last, since the flag holds for every later thread of this process.
test('a worker that runs out of memory says so, and the next job runs', async () => {
  setFlagsFromString('--max-old-space-size=64');
  const { run } = startJobs(1);
  await expect(run('hoard')).rejects.toThrow(/ran out of memory/);
  expect(await run('later')).toBe('later');
});
