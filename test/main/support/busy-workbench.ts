/** Imports, runs and saves without end in the project that it is given, and prints each item once it is acknowledged. */
import { writeSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { API } from '../../../src-main/workbench/api';
import { Workbench } from '../../../src-main/workbench/workbench';
import { tower } from './models';

const path = process.argv[2];
const folders = { settings: dirname(path), projects: dirname(path) };
const workbench = new Workbench({ workerFile: resolve('out/node/worker.js'), folders });
const call = (method, input) => API[method](workbench, input);
const acknowledge = (...words) => writeSync(1, `${JSON.stringify(words)}\n`);
workbench.open(path);
for (let round = 0; ; round++) {
  const bytes = new TextEncoder().encode(`A = [0 1; -${round + 1} -1];\nB = [0; 1];\nC = [1 0];\n`);
  const handles = [(await call('readImportFile', { name: 'plant.m', bytes })).handle];
  const [plan] = await call('guessImport', { handles });
  const model = await call('importModel', { handles, plan });
  acknowledge('getModel', { id: model });
  acknowledge('getResult', { id: await call('runStudy', { model, analysis: 'modes', options: {} }) });
  await call('reviseModel', { id: model, model: tower(12, 4000 + round), change: 'Taller' });
  acknowledge('getModel', { id: model, revision: 2 });
}
