/** All the work that may take time, by name. A task takes and gives plain data, and its code loads at first use. */
import type { Progress } from '../../src-core/formats/contents';

export type { Progress };

const TASKS = {
  describeCatalogue: async () => (await import('./tasks/catalogue')).describeCatalogue,
  buildExample: async () => (await import('./tasks/examples')).buildExample,
  checkModel: async () => (await import('./tasks/models')).checkModel,
  typesetFormula: async () => (await import('./tasks/models')).typesetFormula,
  runStudy: async () => (await import('./tasks/studies')).runForProject,
  planStudy: async () => (await import('../../src-core/analyses/study')).planStudy,
  runPart: async () => (await import('../../src-core/analyses/study')).runPart,
  drawModel: async () => (await import('./tasks/models')).drawGivenModel,
  previewStudy: async () => (await import('./tasks/studies')).previewStudy,
  suggestOptions: async () => (await import('./tasks/studies')).suggest,
  listModes: async () => (await import('./tasks/studies')).listModes,
  writeStudy: async () => (await import('./tasks/studies')).writeStudy,
  readFile: async () => (await import('./tasks/imports')).readFile,
  readTyped: async () => (await import('./tasks/imports')).readTyped,
  guessImport: async () => (await import('./tasks/imports')).guessImport,
  checkImport: async () => (await import('./tasks/imports')).checkImport,
  assembleImport: async () => (await import('./tasks/imports')).assembleImport,
  exportData: async () => (await import('./tasks/exports')).exportAsOneFile,
  exportFigure: async () => (await import('./tasks/exports')).exportFigure,
  makeReport: async () => (await import('./tasks/exports')).makeReport,
};

export type TaskName = keyof typeof TASKS;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type TaskInput<Name extends TaskName> = Parameters<Task<Name>>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;

export async function runTask(name: TaskName, input: unknown, progress: Progress): Promise<unknown> {
  const task = (await TASKS[name]()) as (input: unknown, progress: Progress) => unknown;
  return task(input, progress);
}
