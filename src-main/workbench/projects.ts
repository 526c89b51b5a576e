/** Projects as documents: new, open, save a copy, close; and the gallery's examples. */
import { rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import * as z from 'zod';
import { refuse } from '../../src-core/base/errors';
import type { BuiltExample } from '../jobs/tasks/examples';
import { Connection } from '../store/connection';
import { addModel } from '../store/models';
import { createProjectFile, createProjectIfAbsent } from '../store/project-file';
import { addResult } from '../store/results';
import type { Delivery } from './delivery';
import { PROJECT_EXTENSION, projectName } from './file-names';
import { createFreshProject } from './fresh-project';
import { bytes, method, name } from './method';
import { preferencesSchema } from './settings';

const withExtension = (path: string): string => (path.endsWith(PROJECT_EXTENSION) ? path : path + PROJECT_EXTENSION);

function storeExample(file: Connection, { models, steps }: BuiltExample): void {
  file.transaction(() => {
    const modelIds = new Map(models.map((model) => [model.name, addModel(file, model.name, model, 'From an example')]));
    for (const step of steps) {
      const used = Object.entries(step.uses).map(([option, name]) => [option, modelIds.get(name)!] as const);
      const references = Object.fromEntries(used.map(([option, projectModel]) => [option, { projectModel }]));
      const result = addResult(
        file,
        step.name,
        { model: modelIds.get(step.model)!, revision: 1, inputs: used.map(([, model]) => ({ model, revision: 1 })) },
        { ...step.run, options: { ...step.run.options, ...references } },
      );
      if (!steps.some(({ model }) => model === step.name)) continue;
      const [derived] = step.run.derivedModels;
      if (derived && !modelIds.has(step.name))
        modelIds.set(step.name, addModel(file, derived.name, derived, `Made by ${step.name}`, { result, index: 0 }));
    }
  });
}

export const projectMethods = {
  getState: method({}, (workbench) => ({ state: workbench.state, jobs: workbench.jobs.jobs })),

  setPreferences: method(preferencesSchema.partial().shape, (workbench, change) => workbench.settings.prefer(change)),

  cancelJob: method({ job: z.number().int() }, (workbench, { job }) => workbench.jobs.cancel(job)),

  /** With a name it goes into the projects folder; without, the desktop asks for a place. */
  newProject: method({ name: name.optional() }, async (workbench, input) => {
    const { dialogs, settings } = workbench;
    if (!dialogs || input.name) return workbench.open(createFreshProject(settings, input.name ?? 'Untitled'));
    const chosen = await dialogs.chooseTarget('New project', settings.freshProjectPath('Untitled'));
    if (!chosen) return;
    const path = withExtension(chosen);
    if (!createProjectIfAbsent(path)) {
      // The dialog has asked before replacing `chosen`, but not before replacing a file of another name.
      if (path !== chosen) refuse('file-system', `${path} exists already. Choose another name.`);
      if (workbench.hasProject && workbench.file.path === resolve(path)) workbench.closeProject();
      createProjectFile(path);
    }
    workbench.open(path);
  }),

  /** Opens one of the known projects; without a path, the desktop asks for one. */
  openProject: method({ path: z.string().optional() }, async (workbench, input) => {
    if (input.path !== undefined && !workbench.settings.knownProjects().some(({ path }) => path === input.path))
      refuse('not-found', 'That project is neither among the recent ones nor in the projects folder.');
    const path = input.path ?? (await workbench.dialogs?.chooseProject());
    if (path) workbench.open(path);
  }),

  /** Opens a copy in the projects folder, since a window cannot tell where a dropped file lies. */
  uploadProject: method({ name, bytes }, (workbench, input) => {
    const path = createFreshProject(workbench.settings, projectName(input.name), input.bytes);
    try {
      workbench.open(path);
    } catch (error) {
      rmSync(path);
      throw error;
    }
  }),

  saveProjectCopy: method({}, async (workbench): Promise<Delivery> => {
    const { file, dialogs } = workbench;
    const fileName = `${projectName(file.path)} copy${PROJECT_EXTENSION}`;
    if (!dialogs) return { download: fileName, bytes: file.toBytes() };
    const path = await dialogs.chooseTarget('Save a copy', join(dirname(file.path), fileName));
    if (!path) return null;
    if (resolve(path) === file.path) refuse('file-system', 'A copy needs a name other than that of the open project.');
    file.copyTo(path);
    return { savedAs: path };
  }),

  closeProject: method({}, (workbench) => {
    workbench.closeProject();
    workbench.announce();
  }),

  /** Runs the example's steps into a new project in the projects folder, and opens it unless another was opened meanwhile. */
  openExample: method({ example: z.string() }, async (workbench, { example }) => {
    const before = workbench.state.project?.key;
    const built = await workbench.jobs.run('Running the example', 'buildExample', { example });
    const path = createFreshProject(workbench.settings, built.title);
    const file = new Connection(path);
    try {
      storeExample(file, built);
    } finally {
      file.close();
    }
    if (workbench.state.project?.key === before) return workbench.open(path);
    workbench.announce();
    return { leftAt: path };
  }),
};
