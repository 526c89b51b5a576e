import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { runStudy } from '../../../src-core/analyses/study';
import { assembleStudy } from '../../../src-main/workbench/sources';
import { startWorkbench } from '../support/fixtures';
import { oscillator, SLOW_STUDY, tower } from '../support/models';

/** plant → placement → closed loop → modes. */
async function chain(options = {}) {
  const started = startWorkbench(options);
  const { call, workbench } = started;
  const plant = await call('addModel', { name: 'Plant', model: oscillator() });
  const placed = await call('runStudy', { model: plant, analysis: 'place-poles', options: { poles: [-1, -2] } });
  const loop = await call('saveDerivedModel', { result: placed, index: 0 });
  const modes = await call('runStudy', { model: loop, analysis: 'modes', options: {} });
  const entries = () => [...workbench.state.project.models, ...workbench.state.project.results];
  const staleIds = () =>
    entries()
      .flatMap(({ id, stale }) => (stale ? id : []))
      .sort();
  return { ...started, plant, placed, loop, modes, entries, staleIds };
}

test('staleness runs down a chain of derived models, and one refresh mends all of it', async () => {
  const { call, workbench, plant, placed, loop, modes, staleIds } = await chain();
  expect(staleIds()).toEqual([]);
  await call('reviseModel', { id: plant, model: oscillator(9), change: 'Stiffer' });
  expect(staleIds()).toEqual([placed, loop, modes]);

  expect(await call('refreshResults', { results: [modes] })).toEqual([]);
  expect(staleIds()).toEqual([]);
  // s² + (0.4 + k2) s + 9 + k1 = (s + 1)(s + 2)
  expect([...(await call('getVariable', { item: placed, name: 'gain' })).data]).toEqual([
    expect.closeTo(-7),
    expect.closeTo(2.6),
  ]);
  expect(workbench.state.project.results[1]).toMatchObject({ id: modes, model: loop, revision: 2, method: 'dense' });
});

test('a step that fails is reported, and it and what rests on it keep their numbers', async () => {
  const { call, plant, placed, loop, modes, staleIds } = await chain();
  const before = await call('getResult', { id: placed });
  await call('reviseModel', { id: plant, model: { ...oscillator(), B: [[0], [0]] }, change: 'No input' });
  expect(await call('refreshResults')).toMatchObject([{ result: placed }]);
  expect(staleIds()).toEqual([placed, loop, modes]);
  expect(await call('getResult', { id: placed })).toEqual(before);
});

test("a derived model's name and size follow its result", async () => {
  const { call, workbench } = startWorkbench();
  const model = await call('addModel', { name: 'Tower', model: tower(5) });
  const id = await call('runStudy', { model, analysis: 'reduce', options: { order: 4 } });
  await call('saveDerivedModel', { result: id, index: 0 });
  await call('updateResult', { id, options: { order: 6 } });
  const expected = { name: 'Tower, reduced to 6 states', summary: '6 states, 1 input, 1 output', revision: 2 };
  expect(workbench.state.project.models[1]).toMatchObject(expected);
});

test('restoring a revision adds it to the history', async () => {
  const { call, plant } = await chain();
  await call('reviseModel', { id: plant, model: oscillator(9), change: 'Stiffer' });
  await call('restoreRevision', { id: plant, revision: 1 });
  const history = await call('listRevisions', { id: plant });
  expect(history.map(({ change }) => change)).toEqual(['Restored revision 1', 'Stiffer', 'Created']);
  expect((await call('getModel', { id: plant })).model.A.data[1]).toBe(-4);
});

test("a stale result's study file holds the revision that it came from", async () => {
  const { call, plant, placed } = await chain();
  await call('reviseModel', { id: plant, model: oscillator(9), change: 'Stiffer' });
  const again = await runStudy(JSON.parse(await call('getStudyText', { id: placed })));
  expect(again.fields.gain.data[0]).toBeCloseTo(-2);
});

test('a model that the options name is taken from the project, and recorded', async () => {
  const { workbench, plant, loop } = await chain();
  const request = { model: plant, analysis: 'any', seed: 1, options: { others: [{ projectModel: loop }] } };
  const { study, sources } = assembleStudy(workbench.file, request);
  expect(study.options.others[0].kind).toBe('state-space');
  expect(sources.inputs).toEqual([{ model: loop, revision: 1 }]);
});

test('deleting a model spares what was derived from it, and undo restores all', async () => {
  const { call, entries, plant, loop, modes } = await chain();
  const before = entries();
  await call('deleteItem', { id: plant });
  expect(entries()).toMatchObject([{ id: loop, parent: null }, { id: modes }]);
  await call('deleteItem', { id: modes });
  expect([await call('undoDeletion'), await call('undoDeletion')]).toEqual([modes, plant]);
  expect(entries()).toEqual(before);
  await expect(call('undoDeletion')).rejects.toThrow(/Nothing has been deleted/);
});

test('everything is there after closing and opening', async () => {
  const { call, workbench, folder, placed, modes } = await chain();
  const labels = { name: `'); DROP TABLE items; -- <b>`, tags: ['=1+1', 'größe'], notes: 'Two\nlines' };
  await call('labelItem', { id: modes, ...labels });
  await call('addComparison', { name: 'Both', results: [placed, await call('duplicateItem', { id: placed })] });
  await call('setReport', { title: 'Notes', sections: [{ type: 'item', id: modes }] });
  const [{ project }, result] = [workbench.state, await call('getResult', { id: placed })];
  await call('closeProject');
  expect(readdirSync(folder).sort()).toEqual(['Plant.polewright', 'settings.json']);
  await call('openProject', { path: project.path });
  expect(workbench.state.project).toEqual({ ...project, key: project.key + 1 });
  expect(workbench.state.project.results[1]).toMatchObject(labels);
  expect(await call('getResult', { id: placed })).toEqual(result);
  expect(await call('getReport')).toEqual({ title: 'Notes', sections: [{ type: 'item', id: modes }] });
});

test('bad input names its field and leaves the project unchanged', async () => {
  const { call, workbench, plant } = await chain();
  const before = readFileSync(workbench.file.path);
  const refusals = [
    ['reviseModel', { id: plant, model: { ...oscillator(), B: [[1]] }, change: '' }, 'model.B'],
    ['addModel', { name: 'Bad', model: { kind: 'matrix', A: [[NaN]] } }, 'model.A'],
    ['runStudy', { model: plant, analysis: 'modes', options: { cuont: 1 } }, 'options.cuont'],
    ['labelItem', { id: plant, name: ' ' }, 'request.name'],
    ['getModel', { id: '1 OR 1' }, 'request.id'],
    ['deleteItem', { id: plant, also: true }, 'request.also'],
  ];
  for (const [method, input, field] of refusals) await expect(call(method, input)).rejects.toMatchObject({ field });
  expect(readFileSync(workbench.file.path).equals(before)).toBe(true);
});

test('a cancelled job stores nothing, and neither does one whose project was closed', async () => {
  const { call, workbench } = startWorkbench();
  const model = await call('addModel', { name: 'Large', model: SLOW_STUDY.model });
  const { path } = workbench.file;
  for (const stop of [() => call('cancelJob', { job: workbench.jobs.jobs[0].id }), () => call('closeProject')]) {
    const outcome = call('runStudy', { ...SLOW_STUDY, model }).catch(({ code }) => code);
    await vi.waitUntil(() => workbench.jobs.jobs[0]?.state === 'running', { timeout: 60_000 });
    await stop();
    expect(await outcome).toBe('cancelled');
  }
  await call('openProject', { path });
  expect(workbench.state.project.results).toEqual([]);
});

test('a window can name no path of its own', async () => {
  const [mine, other] = [startWorkbench(), startWorkbench()];
  await other.call('newProject', { name: 'Private' });
  await expect(mine.call('openProject', { path: other.workbench.file.path })).rejects.toThrow(/neither among/);
  await mine.call('newProject', { name: '../outside' });
  expect(dirname(mine.workbench.file.path)).toBe(mine.folder);
});

test('a copy leaves by download and comes back by upload, beside the original', async () => {
  const { call, workbench, folder } = await chain();
  const { bytes } = await call('saveProjectCopy');
  await call('uploadProject', { name: 'Plant.polewright', bytes });
  expect(workbench.state.project).toMatchObject({ name: 'Plant 2', results: [{}, {}] });
  await expect(call('uploadProject', { name: 'Cut', bytes: bytes.subarray(0, 9000) })).rejects.toThrow(/damaged/);
  expect(workbench.state.project.name).toBe('Plant 2');
  expect(readdirSync(folder)).not.toContain('Cut.polewright');
});

test('with dialogs, files are written where the user says, or not at all', async () => {
  const chooseTarget = vi.fn(async (_, suggested) => join(dirname(suggested), `my ${basename(suggested)}`));
  const { call, workbench, folder, plant } = await chain({ dialogs: { chooseTarget } });
  const { savedAs } = await call('exportItem', { id: plant, format: 'json' });
  expect(JSON.parse(readFileSync(savedAs, 'utf8'))).toEqual(oscillator());
  workbench.open((await call('saveProjectCopy')).savedAs);
  expect(workbench.state.project).toMatchObject({ name: 'my Plant copy', models: [{}, {}] });
  const files = readdirSync(folder);
  chooseTarget.mockResolvedValue(undefined);
  expect(await call('exportReport', { format: 'html' })).toBeNull();
  await call('newProject');
  expect(readdirSync(folder)).toEqual(files);
});

test('an ambiguous table cannot be imported until the question is answered', async () => {
  const { call } = startWorkbench();
  const importWith = async (options) => {
    const bytes = new TextEncoder().encode('1,234\t0\n0\t1,234\n');
    const handles = [(await call('readImportFile', { name: 'A.txt', bytes, options })).handle];
    const [plan] = await call('guessImport', { handles });
    return (await call('getModel', { id: await call('importModel', { handles, plan }) })).model;
  };
  await expect(importWith({})).rejects.toMatchObject({ code: 'ambiguous-file' });
  expect((await importWith({ decimal: 'comma' })).A.data[0]).toBe(1.234);
});

test('an example that is ready late does not replace the project that was opened since', async () => {
  const { workbench, call } = startWorkbench();
  const [{ id: example }] = (await call('getCatalogue')).examples;
  const opening = call('openExample', { example });
  await call('newProject', { name: 'Mine' });
  const { leftAt } = await opening;
  expect(workbench.state.project.name).toBe('Mine');
  expect(workbench.state.knownProjects.map(({ path }) => path)).toContain(leftAt);
});
