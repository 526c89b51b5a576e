/** For each folder on its input, makes a project of its own, and adds a model to one that all share. */
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { createInterface } from 'node:readline';
import { parseModel } from '../../../src-core/models/model';
import { describeModel } from '../../../src-main/jobs/tasks/models';
import { Connection } from '../../../src-main/store/connection';
import { addModel } from '../../../src-main/store/models';
import { createProjectIfAbsent } from '../../../src-main/store/project-file';
import { createFreshProject } from '../../../src-main/workbench/fresh-project';
import { Settings } from '../../../src-main/workbench/settings';
import { oscillator } from './models';

// A file system like that of a slow memory stick: no hard links, and a rename that leaves the others time to race.
const { renameSync } = fs;
fs.linkSync = () => {
  throw Object.assign(new Error('operation not permitted'), { code: 'EPERM', syscall: 'link' });
};
fs.renameSync = (from, to) => {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
  renameSync(from, to);
};
syncBuiltinESMExports();

const model = describeModel(parseModel(oscillator()));
console.log('ready');
for await (const folder of createInterface(process.stdin)) {
  const shared = `${folder}/shared.polewright`;
  const isMaker = createProjectIfAbsent(shared);
  const file = new Connection(shared);
  file.transaction(() => addModel(file, `Plant ${process.pid}`, model, 'Typed'));
  file.close();
  const own = createFreshProject(new Settings({ settings: folder, projects: folder }), 'Untitled');
  console.log(JSON.stringify({ own, isMaker }));
}
