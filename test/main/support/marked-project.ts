import { parseModel } from '../../../src-core/models/model';
import { describeModel } from '../../../src-main/jobs/tasks/models';
import { runForProject } from '../../../src-main/jobs/tasks/studies';
import { Connection } from '../../../src-main/store/connection';
import { addModel } from '../../../src-main/store/models';
import { createProjectFile } from '../../../src-main/store/project-file';
import { addResult } from '../../../src-main/store/results';
import { oscillator } from './models';

/** One answer, with its evidence as it is, without its checks, and with a warning. */
export async function markedAnswers() {
  const model = parseModel(oscillator());
  const answer = await runForProject({ analysis: 'modes', model, options: {}, seed: 1 }, () => {});
  const withEvidence = (change) => ({ ...answer, options: {}, evidence: { ...answer.evidence, ...change } });
  const answers = {
    Sound: withEvidence({}),
    Bare: withEvidence({ checks: [] }),
    Warned: withEvidence({ warnings: ['The iteration stopped early.'] }),
  };
  return { model, answers };
}

export async function writeMarkedProject(path: string) {
  const { model, answers } = await markedAnswers();
  createProjectFile(path);
  const file = new Connection(path);
  const id = addModel(file, 'plant', describeModel(model), 'Typed');
  for (const [name, run] of Object.entries(answers)) addResult(file, name, { model: id, revision: 1, inputs: [] }, run);
  file.close();
}
