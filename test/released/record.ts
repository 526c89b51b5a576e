/** `npm run record-release`: adds to what later versions must honour. A project of a recorded format is never replaced. */
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { listAnalyses } from '../../src-core/analyses/catalogue';
import { describeKinds } from '../../src-core/models/model';
import { MIGRATIONS } from '../../src-main/store/schema';
import { API } from '../../src-main/workbench/api';
import { Workbench } from '../../src-main/workbench/workbench';
import { oscillator } from '../main/support/models';
import { describeContents } from './contents';
import { describeSurface } from './surface';

const folder = mkdtempSync(join(tmpdir(), 'polewright-release-'));
const folders = { settings: folder, projects: folder };
const workbench = new Workbench({ workerFile: resolve('out/node/worker.js'), folders });
await API.newProject(workbench, { name: 'Release' });
const templates = describeKinds().map(({ template }) => template);
const everyStateMeasured = {
  ...oscillator(),
  C: [
    [1, 0],
    [0, 1],
  ],
};
const models = [];
for (const template of [everyStateMeasured, ...templates])
  models.push({ template, id: await API.addModel(workbench, { name: template.kind, model: template }) });

/** Stores a result on the first template that the analysis accepts, and gives its study. */
async function runOnTemplate({ id: analysis, kinds }) {
  for (const { id, template } of kinds.flatMap((kind) => models.filter(({ template }) => template.kind === kind))) {
    try {
      const options = await API.suggestOptions(workbench, { model: id, analysis });
      await API.runStudy(workbench, { model: id, analysis, options });
      return { analysis, model: template, options };
    } catch (error) {
      console.error(`${analysis} on ${template.kind}: ${error.message}`);
    }
  }
  throw new Error(`No template suits ${analysis}.`);
}

const studies = [];
for (const analysis of await listAnalyses()) studies.push(await runOnTemplate(analysis));

const project = `test/released/format-${MIGRATIONS.length}`;
if (!existsSync(`${project}.polewright.gz`)) {
  writeFileSync(`${project}.polewright.gz`, gzipSync(workbench.file.toBytes()));
  writeFileSync(`${project}.txt`, `${(await describeContents(workbench)).join('\n')}\n`);
}
await workbench.close();

/** Lines are only ever added. */
function addLines(path, lines) {
  const known = existsSync(path) ? readFileSync(path, 'utf8').trim().split('\n') : [];
  writeFileSync(path, `${[...new Set([...known, ...lines])].join('\n')}\n`);
}
addLines('test/released/surface.txt', await describeSurface(studies));
addLines(
  'test/released/studies.jsonl',
  studies.map((study) => JSON.stringify(study)),
);
